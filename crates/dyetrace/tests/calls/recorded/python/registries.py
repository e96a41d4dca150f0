import collections
import contextlib
import functools

ROUTES = {}
HOOKS = collections.defaultdict(list)


def route(path):
    def register(view):
        ROUTES[path] = view
        return view

    return register


def retried(times):
    def decorate(function):
        @functools.wraps(function)
        def attempt(*args, **kwargs):
            for _ in range(times):
                result = function(*args, **kwargs)
            return result

        return attempt

    return decorate


@route("/")
@retried(2)
def home(respond):
    return respond("home")


@route("/about")
def about(respond):
    return respond("about")


def plain(text):
    return text


def loud(text):
    return text.upper()


def quiet(text):
    return text.lower()


@contextlib.contextmanager
def formatter():
    yield quiet


class Bus:
    def __init__(self, **listeners):
        self.listeners = {}
        self.__dict__.update(listeners)

    def on(self, event, listener):
        self.listeners.setdefault(event, []).append(listener)
        return self

    def emit(self, event, payload):
        for listener in self.listeners.get(event, ()):
            listener(payload)
        self.fallback(payload)


def serve(path):
    return ROUTES[path](plain)


for path in list(ROUTES):
    serve(path)
HOOKS["start"].append(loud)
for hook in HOOKS["start"]:
    hook("x")
Bus(fallback=quiet).on("saved", loud).on("saved", plain).emit("saved", "x")
styles = {"loud": loud, **dict(quiet=quiet)}
for name, style in styles.items():
    style(name)
by_style = {style: name for name, style in styles.items()}
for style in by_style:
    style("x")
queue = [plain] + [loud]
queue.reverse()
queue[0]("x")
for index, (left, right) in enumerate(zip(queue, [quiet, quiet])):
    left(right("x"))
with formatter() as chosen:
    chosen("x")
