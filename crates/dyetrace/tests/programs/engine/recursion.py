def flatten(tree):
    if not tree:
        return []
    return [tree[0]] + flatten(tree[1:])


def rotate(a, b, c, turns):
    if turns == 0:
        return a
    return rotate(b, c, a, turns - 1)


def ping(value, noise, count):
    return value if count == 0 else pong(value, noise, count - 1)


def pong(value, noise, count):
    return ping(value, noise, count - 1)


def walk(node):
    print(node["text"])  # expect: pii-in-logs
    for child in node["children"]:
        walk(child)


def show(member, count):
    print(flatten(["a", member.ssn]))  # expect: pii-in-logs
    print(rotate("a", "b", member.ssn, count))  # expect: pii-in-logs
    print(pong(member.ssn, "a", count))  # expect: pii-in-logs
    print(pong("a", member.ssn, count))
    walk({"text": "a", "children": [{"text": member.ssn, "children": []}]})
