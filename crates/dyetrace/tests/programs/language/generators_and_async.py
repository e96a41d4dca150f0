import asyncio
from contextlib import contextmanager


def contacts(members):
    for member in members:
        yield member.email


def relayed(members):
    yield from contacts(members)


def counted(members):
    for member in members:
        yield member.id


@contextmanager
def borrowed(value):
    yield value


async def fetch(value):
    await asyncio.sleep(0)
    return value


async def stream(value):
    yield value


async def show(members, member):
    print(next(relayed(members)))  # expect: pii-in-logs
    print(list(counted(members)))
    with borrowed(member.ssn) as lent:
        print(lent)  # expect: pii-in-logs
    first, other = await asyncio.gather(fetch(member.ssn), fetch("plain"))
    print(first)  # expect: pii-in-logs
    print(other)
    async for item in stream(member.ssn):
        print(item)  # expect: pii-in-logs
    await asyncio.to_thread(print, member.ssn)  # expect: pii-in-logs
