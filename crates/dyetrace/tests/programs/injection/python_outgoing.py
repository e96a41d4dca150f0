import http.client
import os
import urllib.request
from urllib.parse import urljoin, urlparse

import aiohttp
import requests
import urllib3
from flask import request

TIDES = "https://tides.example"
MIRROR = os.environ["MIRROR"]


async def chosen():
    feed = request.args["feed"]
    requests.get(feed)  # expect: ssrf
    requests.Session().request("GET", url=feed)  # expect: ssrf
    requests.get(f"https://{feed}/today")  # expect: ssrf
    requests.get(TIDES + feed)  # expect: ssrf
    requests.get("https://%s/%s" % (feed, "today"))  # expect: ssrf
    requests.get(urljoin("https://tides.example/feeds/", feed))  # expect: ssrf
    urllib.request.urlopen(urllib.request.Request(feed))  # expect: ssrf
    urllib3.PoolManager().request("GET", feed)  # expect: ssrf
    http.client.HTTPSConnection(feed)  # expect: ssrf
    async with aiohttp.ClientSession() as session:
        await session.get(feed)  # expect: ssrf


def fetch(address):
    return requests.get(address)


def fixed():
    feed = request.args["feed"]
    requests.get(TIDES, params={"feed": feed})
    requests.get(f"{TIDES}/feeds/{feed}")
    requests.get(MIRROR + "/feeds/" + feed)
    requests.get("https://tides.example/feeds/%s" % feed)
    requests.get("%s/feeds/%s" % (MIRROR, feed))
    requests.get("{base}/feeds/{feed}".format(base=MIRROR, feed=feed))
    urllib.request.urlopen(urllib.request.Request(TIDES, data=feed))
    fetch(f"{MIRROR}?feed={feed}")


def checked():
    feed = request.args["feed"]
    if feed.startswith("https://tides.example"):
        requests.get(feed)  # expect: ssrf
    if feed.startswith("https://tides.example/"):
        requests.get(feed)
    parts = urlparse(feed)
    if parts.scheme == "https":
        requests.get(feed)  # expect: ssrf
    if parts.hostname == "tides.example":
        requests.get(feed)
