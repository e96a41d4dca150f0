def red(): ...
def blue(): ...
def green(): ...


def pick(index, fallback=green):
    return (red, blue, fallback)[index]


colours = [red, blue, green]
colours[1]()  # calls: blue
colours[1:][1]()  # calls: green
pick(0)()  # calls: pick red
pick(2)()  # calls: pick green
pick(2, blue)()  # calls: pick blue

table = {0: red, "0": blue}
table["0"]()  # calls: blue
{0: red, 1: blue}.get(0)()  # calls: red
table[0] = green
table[0]()  # calls: green
table[input()]()  # calls: red blue green

current = red
current = blue
current()  # calls: blue
if input():
    current = green
current()  # calls: blue green

isinstance(red, type)  # calls:
[].append(red)  # calls:
sorted([], key=red)  # calls: red

# Known to be wider than the truth: a store through a method does not replace the old value.
entries = {"main": red}
entries.update(main=blue)
entries["main"]()  # calls: red blue
