class Method:
    def describe(self):
        raise NotImplementedError


class ByName(Method):
    def describe(self):
        return "name"


class ByDevice(Method):
    def describe(self):
        return "device"


class ByToken(Method):
    def __init__(self, access_token):
        self.held = access_token

    def describe(self):
        return self.held


class Journal:
    def record_entry(self, entry):
        print(entry)  # expect: pii-in-logs


class Console:
    def put_line(self, line):
        print(line)  # expect: pii-in-logs


class Service:
    def __init__(self, output):
        self.output = output

    def run(self, member):
        self.output.put_line(member.ssn)


def emit(value):
    print(value)  # expect: pii-in-logs


HANDLERS = {"emit": emit}
service = Service(Console())


def describe(method: Method):
    return method.describe()


def show(member, journal, kind):
    print(describe(ByName()))
    print(describe(ByToken(member.header)))  # expect: pii-in-logs
    journal.record_entry(member.ssn)
    HANDLERS[kind](member.ssn)
