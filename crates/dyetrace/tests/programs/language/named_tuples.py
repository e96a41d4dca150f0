import collections
from collections import namedtuple

Entry = namedtuple("Entry", ["number", "contact"])


class Span(collections.namedtuple("Span", "start, note")):
    def describe(self):
        return self.note


def show(member):
    entry = Entry(member.id, member.email)
    print(entry.number, entry[0])
    print(entry.contact)  # expect: pii-in-logs
    print(entry[1])  # expect: pii-in-logs
    print(entry._replace(contact=None))
    print(Span(member.email, "short").describe())
    print(Span(0, member.email).describe())  # expect: pii-in-logs
