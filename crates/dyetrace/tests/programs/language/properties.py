from functools import cached_property


class Card:
    def __init__(self, digits):
        self._digits = digits

    @property
    def full(self):
        return self._digits

    @full.setter
    def full(self, digits):
        self._digits = digits

    @full.deleter
    def full(self):
        del self._digits

    @cached_property
    def ending(self):
        return self._digits[-4:]

    def _read(self):
        return self._digits

    legacy = property(_read)

    @staticmethod
    def echo(value):
        return value

    @classmethod
    def of(cls, digits):
        return cls(digits)


def read_untyped(card):
    return card.full


def show(buyer):
    card = Card.of(buyer.card_number)
    print(card.ending)
    print(card.full)  # expect: pii-in-logs
    print(card.legacy)  # expect: pii-in-logs
    print(read_untyped(card))  # expect: pii-in-logs
    card.full = "void"
    print(card.full)
    del card.full
    card.full = buyer.iban
    print(card.full)  # expect: pii-in-logs
    print(Card.echo(buyer.iban))  # expect: pii-in-logs
    print(card.echo("plain"))
