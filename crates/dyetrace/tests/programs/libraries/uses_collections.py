import heapq
from collections import ChainMap, Counter, OrderedDict, defaultdict, deque, namedtuple

Entry = namedtuple("Entry", ["number", "contact"])


def grouped(users):
    by_plan = defaultdict(list)
    for user in users:
        by_plan[user.plan].append(user.email)
    for plan, members in by_plan.items():
        print(plan, len(members))
        print(members)  # expect: pii-in-logs


def counted(users):
    seen = Counter(user.email for user in users)
    print(seen.most_common(3))  # expect: pii-in-logs
    for who, times in seen.most_common():
        print(who)  # expect: pii-in-logs
        print(times)
    for who, times in seen.items():
        print(who)  # expect: pii-in-logs
        print(times)


def recent(user):
    latest = deque(maxlen=10)
    latest.appendleft(user.phone)
    print(latest.popleft())  # expect: pii-in-logs


def mappings(user):
    ordered = OrderedDict(number=user.id, contact=user.email)
    print(ordered["number"])
    print(ordered["contact"])  # expect: pii-in-logs
    layers = ChainMap({"contact": user.email}, {"theme": "dark"})
    print(layers["theme"])
    print(layers["contact"])  # expect: pii-in-logs


def tuples(user):
    entry = Entry(user.id, user.email)
    print(entry.number)
    print(entry)  # expect: pii-in-logs


def heaps(user):
    waiting = []
    heapq.heappush(waiting, (1, user.email))
    rank, who = heapq.heappop(waiting)
    print(rank)
    print(who)  # expect: pii-in-logs
