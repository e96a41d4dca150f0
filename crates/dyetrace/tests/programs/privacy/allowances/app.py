import requests
import sentry_sdk

from util import tidy


class Ticket:
    pass


def show(member, ticket: Ticket, api_key):
    requests.post("https://mail.example.org/send", json=member.email)
    requests.post("https://mail.example.net/send", json=member.email)  # expect: third-party-transfer
    requests.get("https://mail.example.net/quota", headers={"X-Key": api_key})
    requests.get("https://mail.example.net/quota", auth=("me", member.password))
    sentry_sdk.set_user({"email": member.email})
    sentry_sdk.set_user({"id": member.phone})  # expect: third-party-transfer
    sentry_sdk.set_extra("key", api_key)  # expect: third-party-transfer
    print(tidy(member.ssn), member.seat)
    print(member.loyalty_code)  # expect: pii-in-logs
    print(ticket.seat)  # expect: pii-in-logs
