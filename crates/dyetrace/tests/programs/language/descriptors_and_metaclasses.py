class Stash:
    def __get__(self, owner, kind):
        return owner._stashed

    def __set__(self, owner, value):
        owner._stashed = value


class Locker:
    item = Stash()


class Describing(type):
    def __new__(mcs, title, bases, members):
        def describe(self):
            return self.note

        members["describe"] = describe
        return super().__new__(mcs, title, bases, members)


class Parcel(metaclass=Describing):
    def __init__(self, note):
        self.note = note


def show(member):
    locker, other = Locker(), Locker()
    locker.item = member.ssn
    other.item = "umbrella"
    print(locker.item)  # expect: pii-in-logs
    print(other.item)
    # Members that a metaclass adds are not known, so the call may return any field.
    print(Parcel(member.ssn).describe())  # expect-low: pii-in-logs
    print(Parcel("fragile").describe())
