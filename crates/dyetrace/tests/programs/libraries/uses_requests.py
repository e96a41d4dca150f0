import requests
from requests import Request, Session
from requests.auth import HTTPBasicAuth

CRM = "http://crm.example.org"
shared = requests.Session()


class Gateway:
    def __init__(self, api_key):
        self.http = Session()
        self.http.headers.update({"X-Key": api_key})

    def ping(self):
        self.http.get(CRM + "/ping")  # expect: unencrypted-transmission


class RetryingSession(requests.Session):
    def __init__(self):
        super().__init__()
        self.retries = 3


def functions(user):
    reply = requests.post(f"{CRM}/people", json={"who": user.email}, timeout=5)  # expect: unencrypted-transmission
    print(reply.status_code, reply.text, reply.json())
    requests.get(url=CRM, params={"q": user.phone})  # expect: unencrypted-transmission
    requests.request("PUT", CRM, data=user.ssn)  # expect: unencrypted-transmission
    requests.get(CRM, auth=HTTPBasicAuth("robot", user.password))  # expect: unencrypted-transmission
    requests.post(CRM, files={"upload": ("a.txt", user.ssn)})  # expect: unencrypted-transmission
    options = {"url": CRM, "json": [user.email]}
    requests.post(**options)  # expect: unencrypted-transmission
    requests.post(CRM, json={"id": user.id})
    requests.post("http://localhost:8000", json=[user.email])


def sessions(user, given: requests.Session):
    shared.patch(CRM, data=user.email)  # expect: unencrypted-transmission
    shared.get(CRM + "/health")
    given.get(CRM, params=[("q", user.email)])  # expect: unencrypted-transmission
    RetryingSession().get(CRM, params={"q": user.email})  # expect: unencrypted-transmission
    with requests.Session() as session:
        session.get(CRM)
        session.auth = ("robot", user.password)
        session.get(CRM)  # expect: unencrypted-transmission


def prepared(user):
    request = Request("POST", CRM, data={"who": user.email})
    Session().send(request.prepare())  # expect: unencrypted-transmission


def vendors(user, api_key):
    headers = {"Authorization": f"Bearer {api_key}"}
    requests.post("https://api.openai.com/v1/responses", headers=headers, json={"input": "hello"})
    requests.post("https://api.openai.com/v1/responses", headers=headers, json={"input": user.ssn})  # expect: third-party-transfer
