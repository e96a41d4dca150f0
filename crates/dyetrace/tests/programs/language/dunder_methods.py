class Envelope:
    def __new__(cls, content):
        made = super().__new__(cls)
        made.content = content
        return made

    def __getitem__(self, index):
        return self.content

    def __setitem__(self, index, content):
        self.content = content

    def __iter__(self):
        yield self.content

    def __call__(self):
        return self.content

    def __add__(self, other):
        return Envelope(other)

    def __enter__(self):
        return self.content

    def __exit__(self, *failure):
        return False


class Shown:
    def __init__(self, public, private):
        self.public = public
        self.private = private

    def __repr__(self):
        return f"<{self.public}>"


class Proxy:
    def __init__(self, answer):
        self.answer = answer

    def __getattr__(self, anything):
        return self.answer


def announce(thing):
    print(thing)  # expect: pii-in-logs


def show(member):
    sealed = Envelope(member.ssn)
    print(sealed)
    print(sealed.content)  # expect: pii-in-logs
    print(sealed[0])  # expect: pii-in-logs
    print(sealed())  # expect: pii-in-logs
    print([part for part in sealed])  # expect: pii-in-logs
    with sealed as opened:
        print(opened)  # expect: pii-in-logs
    print((Envelope("") + member.ssn).content)  # expect: pii-in-logs
    sealed[0] = "gone"
    print(sealed[0])

    print(Shown("badge", member.ssn))
    print(Shown(member.ssn, "badge"))  # expect: pii-in-logs
    announce(Shown(member.ssn, "badge"))
    print(Proxy(member.ssn).whatever)  # expect: pii-in-logs
