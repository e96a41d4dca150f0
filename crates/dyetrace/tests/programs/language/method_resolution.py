class Base:
    def label(self, member):
        return "anonymous"


class Quiet(Base):
    def label(self, member):
        return super().label(member)


class Chatty(Base):
    def label(self, member):
        return member.email


class Diamond(Quiet, Chatty):
    pass


class Reversed(Base):
    def label(self, member):
        return super(Reversed, self).label(member) + "!"


def show(member):
    print(Quiet().label(member))
    print(Reversed().label(member))
    print(Diamond().label(member))  # expect: pii-in-logs
