def pick(first, second="none", *rest, flag=None, **extra):
    return second


def gather(*rest):
    return rest


def options(**extra):
    return extra["wanted"]


def forward(*args, **kwargs):
    return pick(*args, **kwargs)


def show(member):
    print(pick(member.ssn))
    print(pick("a", "b", member.ssn, flag=member.ssn, other=member.ssn))
    print(pick(second=member.ssn, first="a"))  # expect: pii-in-logs
    print(pick(*["a", member.ssn]))  # expect: pii-in-logs
    print(pick("a", **{"second": member.ssn}))  # expect: pii-in-logs
    print(gather("a", member.ssn)[0])
    print(gather("a", member.ssn)[1])  # expect: pii-in-logs
    print(options(wanted="a", other=member.ssn))
    print(forward(member.ssn, "b"))
    print(forward("a", second=member.ssn))  # expect: pii-in-logs
