import json
import os

import requests
from flask import request


def whole(variable):
    print(json.dumps(dict(request.headers)))  # expect: pii-in-logs
    print(os.environ)  # expect: pii-in-logs
    print(request.json)  # expect: pii-in-logs
    print(request.headers.get("Accept"))  # expect-low: pii-in-logs
    print(os.environ.get(variable), os.environ["HOME"])


def renew(address):
    reply = requests.post(address, data={"grant_type": "client_credentials"})
    print(reply.json())  # expect: pii-in-logs
    print(reply.json()["expires_in"])  # expect-low: pii-in-logs
    print(requests.post(address, data={"page": 2}).json())
