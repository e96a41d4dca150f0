def nest(value):
    return {"a": {"b": {"c": {"d": {"e": {"f": {"g": value, "h": "plain"}}}}}}}


def relay(value):
    return nest(value)


def far_down(tree):
    print(tree["a"]["b"]["c"]["d"]["e"]["f"]["g"])  # expect: pii-in-logs


def several(values):
    a, b, c = nest(values[0]), nest(values[1]), nest(values[2])
    d, e = nest(values[3]), nest(values[4])
    return [a, b, c, d, e][4]


def show(member):
    tree = relay(member.ssn)
    print(tree["a"]["b"]["c"]["d"]["e"]["f"]["h"])
    print(tree["a"]["b"]["c"]["d"]["e"]["f"]["g"])  # expect: pii-in-logs
    far_down(tree)
    print(several([1, 2, 3, 4, member.ssn]))  # expect: pii-in-logs
