import functools


def double(value):
    return value * 2


def negate(value):
    return -value


def square(value):
    return value * value


def compose(*steps):
    def composed(value):
        for step in steps:
            value = step(value)
        return value

    return composed


def curry(function):
    return lambda first: lambda second: function(first, second)


def add(left, right):
    return left + right


def apply(value, *, using=double, **others):
    for other in others.values():
        other(value)
    return using(value)


def forward(*args, **kwargs):
    return apply(*args, **kwargs)


def counter(on_tick):
    count = 0
    report = on_tick

    def tick():
        nonlocal count
        count += 1
        return report(count)

    def redirect(target):
        nonlocal report
        report = target

    return tick, redirect


def fix(function):
    return lambda value: function(fix(function), value)


def countdown(again, value):
    return value if value == 0 else again(value - 1)


def handlers():
    yield double
    yield from (negate, square)


compose(double, negate)(3)
curry(add)(1)(2)
apply(1)
forward(2, using=square, also=negate)
tick, redirect = counter(double)
tick()
redirect(square)
tick()
fix(countdown)(2)
for handler in handlers():
    handler(1)
functools.partial(apply, using=negate)(4)
functools.partial(add, 1)(2)
functools.reduce(add, [1, 2, 3])
list(map(square, filter(double, [1, 2])))
sorted([2, 1], key=negate)
first, *others = [double, negate, square]
others[1](first(1))
(square if first(1) else negate)(2)
