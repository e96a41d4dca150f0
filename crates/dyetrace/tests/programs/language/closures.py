last_seen = None


def remember(member):
    global last_seen
    last_seen = member.phone


def recall():
    print(last_seen)  # expect: pii-in-logs


def holder(value):
    return lambda: value


def show(member):
    print(holder(member.email)())  # expect: pii-in-logs
    print(holder("nothing")())

    note = "empty"

    def fill():
        nonlocal note
        note = member.email

    def wipe():
        nonlocal note
        note = "wiped"

    print(note)
    fill()
    print(note)  # expect: pii-in-logs
    wipe()
    print(note)


def late_binding(member):
    def report():
        print(detail)  # expect: pii-in-logs

    detail = member.ssn
    report()


def handed_to_a_library(member, scheduler):
    detail = member.ssn
    scheduler.later(lambda: print(detail))  # expect: pii-in-logs


def bound_by_default(member):
    detail = member.ssn

    def report(shown=detail):
        print(shown)  # expect: pii-in-logs

    report()
