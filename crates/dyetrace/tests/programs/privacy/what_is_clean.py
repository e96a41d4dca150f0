import base64
import json
import urllib.parse

import bcrypt
import gateway
from cryptography.fernet import Fernet


def stars(text):
    return "*" * len(text)


def redact_contact(text):
    return text


def show(member, key):
    print(len(member.password), member.password == "x", member.password is None)
    print(bool(member.password), member.email.endswith(".org"))
    print(member.card_number[-4:])
    print(stars(member.password), redact_contact(member.email))
    print(bcrypt.hashpw(member.password, key), Fernet(key).encrypt(member.ssn))
    print(member.note.replace(member.password, "***"))

    print(member.card_number[4:])  # expect: pii-in-logs
    print(base64.b64encode(member.password))  # expect: pii-in-logs
    print(urllib.parse.quote(member.email))  # expect: pii-in-logs
    print(json.dumps({"who": member.ssn}))  # expect: pii-in-logs

    reply = gateway.login(member.password)
    print(reply)  # expect: pii-in-logs
    print(reply.status)  # expect-low: pii-in-logs
    print(reply["status"])  # expect-low: pii-in-logs
