from string import Template

GREETING = "hello {}"


def show(member):
    print(f"{member.ssn!r:>20}")  # expect: pii-in-logs
    print("%s and %s" % ("a", member.ssn))  # expect: pii-in-logs
    print("{} and {other}".format("a", other=member.ssn))  # expect: pii-in-logs
    print("{0.ssn}".format(member))  # expect: pii-in-logs
    print(GREETING.format(member.ssn))  # expect: pii-in-logs
    print(", ".join(["a", member.ssn]))  # expect: pii-in-logs
    print("a" + str(member.ssn))  # expect: pii-in-logs
    print(Template("$who").substitute(who=member.ssn))  # expect: pii-in-logs
    print(format(member.ssn, "s").encode().decode().upper())  # expect: pii-in-logs

    row = {"id": member.id, "who": member.ssn}
    print("%(id)s" % row)
    print("%(who)s" % row)  # expect: pii-in-logs
    print("{id}".format(**row))
    print("{0[who]}".format(row))  # expect: pii-in-logs
    print("{first}".format(first="a", unused=member.ssn))


def from_locals(member):
    who, count = member.ssn, 3
    print("%(count)d" % locals())
    print("%(who)s" % locals())  # expect: pii-in-logs
