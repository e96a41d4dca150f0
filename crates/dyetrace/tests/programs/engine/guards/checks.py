import os.path
import re

import web

COLUMNS = {"km", "climb"}
WORD = re.compile(r"^[a-z]+$")


def allow_list():
    column = web.read()
    if column in COLUMNS:
        web.run(column)
    else:
        web.run(column)  # expect: sql-injection
    web.run(column)  # expect: sql-injection
    if column not in ("a", "b"):
        column = "a"
    web.run(column)


def equality():
    order = web.read()
    if order == "asc" or order == "desc":
        web.run(order)
    if order == web.read():
        web.run(order)  # expect: sql-injection


def patterns():
    name = web.read()
    if re.match(r"[a-z]+", name) or re.fullmatch(r".*", name):
        web.run(name)  # expect: sql-injection
    if WORD.match(name) is not None:
        web.run(name)
    if not re.fullmatch(r"\w+", name):
        raise ValueError("bad name")
    web.run(name)


def is_column(text):
    return len(text) < 9 and text in COLUMNS


def insist(text):
    if not text.isalnum():
        raise ValueError("bad text")


def validators():
    column = web.read()
    if is_column(column):
        web.run(column)
    try:
        insist(column)
    except ValueError:
        web.run(column)  # expect: sql-injection
        return
    web.run(column)


def paths():
    name = web.read()
    if ".." not in name:
        web.load(name)
        web.run(name)  # expect: sql-injection
    joined = os.path.join("/srv", name)
    if joined.startswith("/srv/"):
        web.load(joined)  # expect: path-traversal
    if os.path.realpath(joined).startswith("/srv/"):
        web.load(joined)


def settings():
    text = web.read()
    web.start(text)
    web.start(text, shell=False)
    web.start(text, shell=True)  # expect: command-injection
    web.visit("https://maps.example.org/find/" + text)
    web.visit("https://" + text)  # expect: ssrf


@web.route("/page")
def page(title, number: int, store=web.Depends(), sort=web.Query()):
    web.run(number)
    web.run(store)
    web.run(sort)  # expect: sql-injection
    return title  # expect: xss
