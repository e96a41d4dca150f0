from dataclasses import dataclass
from typing import Callable


class Shape:
    def __init__(self, size):
        self._size = size

    @property
    def size(self):
        return self._size

    @size.setter
    def size(self, value):
        self._size = self.checked(value)

    @staticmethod
    def checked(value):
        return abs(value)

    @classmethod
    def unit(cls):
        return cls(1)

    def describe(self):
        return self.area()

    def area(self):
        return 0


class Logged(Shape):
    def area(self):
        return super().area()


class Square(Shape):
    def area(self):
        return self.size * self.size


class LoggedSquare(Logged, Square):
    def __init__(self, size):
        super().__init__(size + 1)


class Positive:
    def __get__(self, instance, owner):
        return instance.stored

    def __set__(self, instance, value):
        instance.stored = value


class Vector:
    length = Positive()

    def __add__(self, other):
        return other

    def __rmul__(self, factor):
        return self

    def __getitem__(self, index):
        return self.scale

    def __setitem__(self, index, value):
        value()

    def __call__(self):
        return self.scale()

    def __str__(self):
        return "vector"

    def scale(self):
        return 1


class Countdown:
    def __init__(self, action):
        self.actions = [action]

    def __iter__(self):
        return self

    def __next__(self):
        if not self.actions:
            raise StopIteration
        return self.actions.pop()


class Session:
    def __enter__(self):
        return Vector()

    def __exit__(self, *details):
        return False


class Proxy:
    def __init__(self, target):
        self.target = target

    def __getattr__(self, name):
        return getattr(self.target, name)


class Visitor:
    def visit(self, kind):
        return getattr(self, "visit_" + kind)()

    def visit_leaf(self):
        return 1

    def visit_branch(self):
        return self.visit("leaf")


class Failure(Exception):
    def __init__(self, retry):
        self.retry = retry


@dataclass
class Job:
    run: Callable[[], int]

    def __post_init__(self):
        self.result = self.run()


def finish():
    return 0


def fail():
    raise Failure(finish)


def with_mixin(base):
    class Mixed(base):
        def twice(self):
            return self.area() * 2

    return Mixed


shape = LoggedSquare.unit()
shape.size = -2
shape.describe()
measure = Square(2).area
measure()
vector = 2 * (Vector() + Vector())
vector.length = finish
vector.length()
vector[0]()
vector[1] = finish
vector()
label = f"{vector}"
for action in Countdown(finish):
    action()
with Session() as opened:
    opened.scale()
Proxy(Square(1)).describe()
Visitor().visit("branch")
Job(finish)
with_mixin(Square)(3).twice()
try:
    fail()
except Failure as failure:
    failure.retry()
