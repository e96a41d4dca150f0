__all__ = ["shout"]


def shout(text):
    return text.upper()


def quote(text):
    return text
