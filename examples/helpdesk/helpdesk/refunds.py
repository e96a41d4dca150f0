import logging

import requests

from . import audit
from .customers import Customer

log = logging.getLogger(__name__)
MAILER = "http://mailer.example.com"


def refund(customer: Customer, cents: int) -> None:
    log.info("refunding customer %s, card ending %s", customer.id, customer.card_number[-4:])
    details = {"cents": cents, "to": customer.card_number}
    audit.record("refund", details)
    requests.post(f"{MAILER}/receipts", json={"address": customer.email}, timeout=5)
