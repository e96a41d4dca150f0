class Rejected(Exception):
    def __init__(self, code, detail):
        super().__init__(code)
        self.detail = detail


def check(value):
    raise ValueError(f"bad {value}")


def middle(value):
    check(value)


def show(member):
    try:
        middle(member.ssn)
    except KeyError as error:
        print(error)
    except ValueError as error:
        print(error)  # expect: pii-in-logs

    try:
        raise Rejected(403, member.ssn)
    except Rejected as error:
        print(error)
        print(error.detail)  # expect: pii-in-logs

    step = "start"
    try:
        step = member.ssn
        member.refresh()
        step = "end"
    except OSError:
        print(step)  # expect: pii-in-logs
    else:
        print(step)


def cleaned_up(member):
    detail = member.ssn
    try:
        member.refresh()
        detail = "safe"
    finally:
        print(detail)  # expect: pii-in-logs
    print(detail)


def overruled(member):
    try:
        return member.ssn
    finally:
        return "nothing"


def asserted(member):
    print(overruled(member))
    try:
        assert member.active, member.ssn
    except AssertionError as error:
        print(error)  # expect: pii-in-logs
