import asyncio
import multiprocessing
import queue
import threading
from concurrent.futures import ThreadPoolExecutor, as_completed, wait
from contextvars import ContextVar

jobs: queue.Queue = queue.Queue()
local = threading.local()
caller = ContextVar("caller", default=None)


def produce(user):
    jobs.put({"number": user.id, "contact": user.email}, block=False)
    local.contact = user.email
    caller.set(user.email)


def consume():
    job = jobs.get(timeout=1)
    print(job["number"], jobs.qsize(), jobs.empty())
    print(job["contact"])  # expect: pii-in-logs
    print(local.contact)  # expect: pii-in-logs
    print(caller.get())  # expect: pii-in-logs


def announce(number, text):
    print(number)
    print(text)  # expect: pii-in-logs


class Worker(threading.Thread):
    def __init__(self, text):
        super().__init__(daemon=True)
        self.text = text

    def run(self):
        print(self.text)  # expect: pii-in-logs


def threads(user):
    threading.Thread(target=announce, args=(user.id, user.email), daemon=True).start()
    Worker(user.phone).start()


def contact_of(user):
    return user.email


def number_of(user):
    return user.id


def executors(users):
    with ThreadPoolExecutor(max_workers=4) as executor:
        print(list(executor.map(contact_of, users)))  # expect: pii-in-logs
        print(list(executor.map(number_of, users)))
        futures = {executor.submit(contact_of, user): user.id for user in users}
        for future in as_completed(futures):
            print(future.result())  # expect: pii-in-logs
            print(futures[future])
        done, pending = wait([executor.submit(contact_of, users[0])])
        for future in done:
            print(future.result())  # expect: pii-in-logs


def processes(users):
    with multiprocessing.Pool() as pool:
        print(pool.map(contact_of, users))  # expect: pii-in-logs
        print(pool.apply_async(contact_of, (users[0],)).get())  # expect: pii-in-logs
        print(pool.starmap(contact_of, [(users[0],)]))  # expect: pii-in-logs


async def tasks(user):
    contact, number = await asyncio.gather(asyncio.to_thread(contact_of, user), asyncio.to_thread(number_of, user))
    print(contact)  # expect: pii-in-logs
    print(number)
    inbox = asyncio.Queue()
    await inbox.put(user.phone)
    print(await inbox.get())  # expect: pii-in-logs
