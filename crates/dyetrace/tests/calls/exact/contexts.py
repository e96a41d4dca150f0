def red(): ...
def blue(): ...


def same(value):
    return value


def same_again(value):
    return same(same(value))


def action_of(holder):
    return holder["action"]


def constant(value):
    def get():
        return value

    return get


def call(function, *args, **kwargs):
    return function(*args, **kwargs)


def install(holder, action):
    holder.action = action


class Box:
    def __init__(self, action):
        install(self, action)

    def open(self):
        return self.action


same(red)()  # calls: same red
same(blue)()  # calls: same blue
same_again(red)()  # calls: same_again red
same_again(blue)()  # calls: same_again blue
action_of({"action": red, "other": blue})()  # calls: action_of red
action_of({"action": blue})()  # calls: action_of blue
constant(red)()()  # calls: constant constant.get red
constant(blue)()()  # calls: constant constant.get blue
call(same, red)()  # calls: call red
call(same, value=blue)()  # calls: call blue
Box(red).open()()  # calls: Box.__init__ Box.open red
Box(blue).open()()  # calls: Box.__init__ Box.open blue
