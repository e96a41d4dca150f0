HANDLERS = {}


def register(kind, handler):
    HANDLERS[kind] = handler


def send(kind, text):
    HANDLERS[kind](text)


def on_tick(text):
    print(text)


def on_signup(text):
    print(text)  # expect: pii-in-logs


def install():
    register("tick", on_tick)
    register("signup", on_signup)


def sign_up(member):
    send("signup", member.email)
