from dataclasses import dataclass


@dataclass
class Pair:
    left: str
    right: str


def unpack(member):
    head, *middle, tail = ["a", member.ssn, "b", "c"]
    print(head, tail, middle[1])
    print(middle)  # expect: pii-in-logs
    first, (inner, other) = "a", (member.ssn, "b")
    first, inner = inner, first
    print(inner, other)
    print(first)  # expect: pii-in-logs
    if found := member.ssn:
        print(found)  # expect: pii-in-logs
    items = [member.ssn, "b", "c"]
    del items[0:1]
    print(items)


def matched(member):
    match {"who": member.ssn, "kind": "adult"}:
        case {"kind": kind, **rest}:
            print(kind)
            print(rest)  # expect: pii-in-logs
    match Pair(member.ssn, "b"):
        case Pair(left, right=right):
            print(right)
            print(left)  # expect: pii-in-logs
    match [member.ssn, "b"]:
        case [_, last]:
            print(last)
    match 3:
        case 1 | 2:
            print(member.ssn)
        case other if other > 2:
            print(member.ssn)  # expect: pii-in-logs


def comprehensions(members):
    print([each.id for each in members if each.email])
    print({each.id: each.email for each in members})  # expect: pii-in-logs
    print({each.phone for group in members for each in group})  # expect: pii-in-logs
    print(sum(1 for each in members if each.ssn))
