import requests


def show(cursor, member, anywhere):
    row = cursor.fetchone()
    print(row)  # expect: pii-in-logs
    print(row["anything"])  # expect: pii-in-logs
    requests.post(anywhere, json=member.email)  # expect: unencrypted-transmission
    requests.post("https://unlisted.example.net", json=member.email)  # expect: third-party-transfer
