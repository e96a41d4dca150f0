import logging as journal


def make(title):
    return journal.getLogger(title)


log = make("shop")
