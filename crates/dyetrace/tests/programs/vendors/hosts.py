import requests


def listed(user, api_key):
    requests.post("https://api.telegram.org/bot1/sendMessage", json={"text": user.id})
    requests.post("https://api.telegram.org/bot1/sendMessage", json={"text": user.email})  # expect: third-party-transfer
    requests.post("https://discord.com/api/webhooks/1/a", json={"content": user.email})  # expect: third-party-transfer
    requests.post("https://api.perplexity.ai/search", headers={"Authorization": api_key})
    requests.post("https://api.perplexity.ai/search", json={"query": user.email})  # expect: third-party-transfer


def regional(user):
    requests.post("https://bedrock-runtime.eu-west-1.amazonaws.com/model/a/invoke", json=[user.email])  # expect: third-party-transfer
    requests.post("https://a1.execute-api.eu-west-1.amazonaws.com/ours", json=[user.email])  # expect-low: third-party-transfer
