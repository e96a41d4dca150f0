CACHE = {}


class Session:
    notes = []

    def open(self, form):
        self.who = form["ssn"]
        self.started = form["time"]

    def close(self):
        print(self.started)
        print(self.who)  # expect: pii-in-logs

    def note(self, member):
        Session.notes.append(member.phone)


class Registry:
    def __init__(self):
        self.entries = []

    def add(self, entry):
        self.entries.append(entry)

    def first(self):
        return self.entries[0]


private, public = Registry(), Registry()


def fill(member):
    CACHE["who"] = member.ssn
    CACHE["count"] = 1
    private.add(member.ssn)
    public.add(member.id)


def drain():
    print(CACHE["count"])
    print(CACHE.get("who"))  # expect: pii-in-logs
    print(Session.notes)  # expect: pii-in-logs
    print(private.first())  # expect: pii-in-logs
    print(public.first())
