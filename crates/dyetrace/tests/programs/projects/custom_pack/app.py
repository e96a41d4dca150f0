import hashlib

import feed
from cms import approve, load_draft as load, pair


class Page:
    def __init__(self, text):
        self.text = text


def announce(body, channel=None):
    pass


def show(article, draft_title, member):
    client = feed.Client()
    client.publish(load())  # expect: draft-published
    client.publish(body=article.unreviewed)  # expect: draft-published
    client.publish("title", load())
    client.publish(approve(load()))
    client.publish(load().title.strip())  # expect: draft-published
    client.publish(Page(draft_title))  # expect: draft-published
    client.publish(hashlib.md5(draft_title))  # expect: draft-published
    client.publish(pair(draft_title, "b")[1])
    scratch = "literal"
    announce(scratch)  # expect: draft-published
    announce("fine", channel=scratch)
    print(member.ssn)
