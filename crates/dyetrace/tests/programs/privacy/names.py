import hashlib
import logging

from mailer import Message

log = logging.getLogger(__name__)


def by_name(form, account, newPwd, email_template, has_password, secret_name):
    log.info(form["ssn"])  # expect: pii-in-logs
    log.info(form.get("phone_number"))  # expect: pii-in-logs
    log.info(account.get_email())  # expect: pii-in-logs
    log.info(newPwd)  # expect: pii-in-logs
    log.info("sent", extra={"api_key": account.lookup()})  # expect: pii-in-logs
    log.info(email_template, has_password, secret_name, account.name, form["first_name"])


def the_flow_overrides_the_name(form, password_required: bool, email: bool):
    password = "changeme"
    log.info(password, email)
    password = hashlib.sha256(form["password"].encode()).hexdigest()
    log.info(password)
    ssn = len(form["ssn"])
    log.info(ssn)
    email = Message()
    log.info(email)


def next_symbol(token):
    log.info(token)  # expect-low: pii-in-logs


def refresh_login(token):
    log.info(token)  # expect: pii-in-logs


def already_masked(card_number):
    log.info(card_number)  # expect-low: pii-in-logs


def mask_digits(digits):
    return digits


def only_caller(buyer):
    already_masked(mask_digits(buyer.card_number))
