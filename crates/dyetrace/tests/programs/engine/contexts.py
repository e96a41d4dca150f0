import functools


def through(value):
    return wrapped(value)["value"]


def wrapped(value):
    return {"value": value}


def apply(function, value):
    return function(value)


def loud(value):
    print(value)  # expect: pii-in-logs


def soft(value):
    print(value)


class Holder:
    def __init__(self, item):
        self.item = item

    def show(self):
        print(self.item)

    def give(self):
        return self.item


def show(member):
    print(through(member.ssn))  # expect: pii-in-logs
    print(through("plain"))
    apply(loud, member.ssn)
    apply(soft, member.id)
    print(apply(len, member.ssn))

    hot, cold = Holder(member.ssn), Holder("plain")
    cold.show()
    print(apply(lambda holder: holder.give(), cold))
    give = hot.give
    print(give())  # expect: pii-in-logs
    print(functools.partial(through, member.ssn)())  # expect: pii-in-logs
    print(list(map(through, [member.ssn])))  # expect: pii-in-logs
