import functools
import itertools
from operator import attrgetter, itemgetter


@functools.lru_cache(maxsize=None)
def contact_of(user):
    return user.email


class Card:
    def __init__(self, user):
        self.user = user

    @functools.cached_property
    def label(self):
        return f"<{self.user.email}>"


def functions(user):
    print(contact_of(user))  # expect: pii-in-logs
    print(Card(user).label)  # expect: pii-in-logs
    say = functools.partial(print, "contact:")
    say(user.phone)  # expect: pii-in-logs
    say(user.id)
    print(functools.reduce(lambda left, right: left + right, [user.email], ""))  # expect: pii-in-logs


def iterators(users):
    rows = [{"plan": user.plan, "contact": user.email} for user in users]
    for plan, group in itertools.groupby(sorted(rows, key=itemgetter("plan")), key=itemgetter("plan")):
        print(plan)
        print(list(group))  # expect: pii-in-logs
    for row in itertools.islice(itertools.chain(rows, []), 5):
        print(row["plan"])
        print(row["contact"])  # expect: pii-in-logs
    for batch in itertools.batched(rows, 10):
        print(len(batch), batch[0]["plan"])
    print(list(map(attrgetter("email"), users)))  # expect: pii-in-logs
    print(list(map(attrgetter("id"), users)))
    print(list(map(attrgetter("id", "email"), users)))  # expect: pii-in-logs
    print(max(rows, key=itemgetter("plan"))["plan"])
    print(dict(zip(["a"], [users[0].email])))  # expect: pii-in-logs
    print(sum(1 for user in users if user.email))
