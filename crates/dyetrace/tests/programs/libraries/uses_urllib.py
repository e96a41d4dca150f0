import http.client
import json
import urllib.parse
import urllib.request
from urllib.request import Request, urlopen

import urllib3

CRM = "http://crm.example.org/"
pool = urllib3.PoolManager()


def standard(user):
    query = urllib.parse.urlencode({"q": user.email})
    with urlopen(f"{CRM}?{query}") as reply:  # expect: unencrypted-transmission
        print(reply.read())
    urlopen(urllib.parse.urljoin(CRM, urllib.parse.quote(user.email)))  # expect: unencrypted-transmission
    urlopen(Request(CRM, data=json.dumps([user.ssn]).encode(), method="POST"))  # expect: unencrypted-transmission
    urlopen(Request(CRM, data=str(user.id).encode()))
    urllib.request.build_opener().open(CRM, query.encode())  # expect: unencrypted-transmission
    urllib.request.urlretrieve(CRM + user.email, "avatar.png")  # expect: unencrypted-transmission


def headers(api_key):
    request = Request(CRM)
    request.add_header("X-Key", api_key)
    urlopen(request, timeout=3)  # expect: unencrypted-transmission


def connections(user):
    plain = http.client.HTTPConnection("crm.example.org")
    plain.request("POST", "/people", body=user.email)  # expect: unencrypted-transmission
    print(plain.getresponse().read())
    http.client.HTTPConnection("localhost", 8000).request("POST", "/people", user.email)
    http.client.HTTPSConnection("api.openai.com").request("POST", "/v1/responses", user.email)  # expect: third-party-transfer


def pooled(user):
    pool.request("POST", CRM, fields={"who": user.email})  # expect: unencrypted-transmission
    pool.request("GET", CRM, fields={"id": user.id})
