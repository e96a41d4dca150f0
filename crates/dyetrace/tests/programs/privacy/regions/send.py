import openai
import requests
import sentry_sdk


def send(member):
    sentry_sdk.set_tag("id", member.id)
    sentry_sdk.set_tag("to", member.email)  # expect: cross-border-transfer
    requests.post("https://o1.de.sentry.io/", json=member.email)
    requests.post("https://post.example/", json=member.email)
    requests.post("https://us.post.example/", json=member.email)  # expect: cross-border-transfer
    requests.post("https://else.example/", json=member.email)  # expect-low: cross-border-transfer
    openai.OpenAI().responses.create(input=member.email)  # expect: cross-border-transfer
