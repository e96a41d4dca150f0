import functools


def traced(function):
    @functools.wraps(function)
    def wrapper(*args, **kwargs):
        print(args, kwargs)  # expect: pii-in-logs
        return function(*args, **kwargs)

    return wrapper


def repeated(times):
    def decorate(function):
        def wrapper(*args, **kwargs):
            return function(*args, **kwargs)

        return wrapper

    return decorate


def silenced(function):
    def wrapper(*args):
        function(*args)
        return "done"

    return wrapper


@traced
def store(value):
    return None


@repeated(2)
def second(first, other):
    return other


@silenced
def echo(value):
    return value


@functools.lru_cache(maxsize=8)
def cached(value):
    return value


class Desk:
    @repeated(3)
    def pick(self, first, other):
        return other


def show(member):
    store(member.ssn)
    print(second(member.ssn, "x"))
    print(second("x", other=member.ssn))  # expect: pii-in-logs
    print(echo(member.ssn))
    print(cached(member.ssn))  # expect: pii-in-logs
    print(Desk().pick("x", member.ssn))  # expect: pii-in-logs
    print(Desk().pick(member.ssn, "x"))
