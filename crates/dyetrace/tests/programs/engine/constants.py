VERBOSE = False
LEVEL = 2


def report(value, mode):
    if mode == "full":
        print(value)


def show(member):
    if VERBOSE:
        print(member.ssn)
    if LEVEL * 2 > 3:
        print(member.ssn)  # expect: pii-in-logs
    report(member.ssn, "brief")
    items = ["a", member.ssn, "b"]
    print(items[LEVEL], items[-1], items[len(items) - 3])
    print(items[LEVEL - 1])  # expect: pii-in-logs
    for _ in range(0):
        print(member.ssn)
    return
    print(member.ssn)


class Worker:
    def run(self, member):
        self.running = True
        while self.running:
            member.wait()
        # Another thread can clear the flag.
        print(member.ssn)  # expect: pii-in-logs
