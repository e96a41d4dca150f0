import copy


def blank(record):
    record["who"] = "nobody"


def swap(a, b):
    a["who"], b["who"] = b["who"], a["who"]


def show(member, maybe):
    record = {"who": member.ssn}
    alias, snapshot = record, dict(record)
    blank(alias)
    print(record)
    print(snapshot)  # expect: pii-in-logs

    swap(record, snapshot)
    print(record)  # expect: pii-in-logs
    print(snapshot)

    if maybe:
        blank(record)
    print(record)  # expect: pii-in-logs

    nested = {"inner": {"who": member.ssn}}
    deep = copy.deepcopy(nested)
    blank(deep["inner"])
    print(deep)
    print(nested)  # expect: pii-in-logs


def each_round(members):
    rows = []
    for member in members:
        row = {"id": member.id, "who": member.ssn}
        blank(row)
        print(row)
        rows.append(row)
    print(rows)


def carried_over(members):
    previous = {}
    for member in members:
        print(previous)  # expect: pii-in-logs
        previous = {"who": member.ssn}
