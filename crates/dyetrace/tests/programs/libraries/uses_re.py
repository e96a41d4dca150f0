import re

PARTS = re.compile(r"(?P<local>[^@]+)@(?P<host>.+)")


def matching(user):
    found = PARTS.match(user.email)
    print(found is not None)
    print(found.group(0))  # expect: pii-in-logs
    print(found.groupdict())  # expect: pii-in-logs
    print(re.findall(r"\d+", user.phone))  # expect: pii-in-logs
    print(re.escape(user.email))  # expect: pii-in-logs


def replacing(user, line):
    print(re.sub(r"\s+", "", user.phone))  # expect: pii-in-logs
    print(re.sub("NAME", user.email, "Dear NAME"))  # expect: pii-in-logs
    print(re.sub(re.escape(user.password), "***", line))
