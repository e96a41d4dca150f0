import requests

BASE = "https://rolls.internal"


def look_up(member, api_key, elsewhere):
    requests.get(f"{BASE}/members/{member.id}")
    requests.get(f"{BASE}/members/{member.email}")  # expect: pii-in-url
    requests.get(BASE + "/members", params={"q": member.email})  # expect: pii-in-url
    requests.post(BASE + "/members", json={"q": member.email})
    requests.get(BASE + "/members?key=" + api_key)
    requests.get("https://localhost/members/" + member.email)
    requests.get(elsewhere + member.email)  # expect-low: pii-in-url
