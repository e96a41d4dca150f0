import os

import requests

BASE = "http://partner.example.org"
SECURE = os.environ.get("BACKEND", "https://backend.example.org")


class Client:
    def __init__(self, root):
        self.root = root.rstrip("/")

    def send(self, body):
        requests.post(f"{self.root}/members", json=body)  # expect: unencrypted-transmission


class SecureClient:
    def __init__(self, root):
        self.root = root

    def send(self, body):
        requests.post(self.root + "/members", json=body)  # expect-low: third-party-transfer


def deliver(address, body):
    requests.post(address, json=body)  # expect: unencrypted-transmission


def deliver_safely(address, body):
    requests.post(address, json=body)


def link(host, path):
    return "{}/{}".format(host, path)


def show(member, anywhere, host):
    requests.post(BASE + "/a", data=member.first_name)  # expect: unencrypted-transmission
    requests.get("%s/a?who=%s" % (BASE, member.email))  # expect: unencrypted-transmission
    requests.post(link(BASE, "a"), data=member.email)  # expect: unencrypted-transmission
    requests.post(f"http://{host}/a", data=member.email)  # expect: unencrypted-transmission
    requests.post("http://127.0.0.1:8000/a", data=member.email)
    requests.post(BASE, data=member.id)
    requests.post(SECURE, data=member.email)  # expect-low: third-party-transfer
    requests.post(anywhere, data=member.email)  # expect-low: unencrypted-transmission
    deliver(BASE + "/a", [member.email])
    deliver_safely(BASE, member.id)
    deliver_safely(SECURE, member.email)
    Client(BASE).send({"who": member.email})
    SecureClient(SECURE).send({"who": member.email})
