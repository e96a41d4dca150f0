def red(): ...


def shelf(action):
    return {"action": action}


def three(shelves, action):
    shelves.extend([shelf(action), shelf(action), shelf(action)])


def nine(shelves, action):
    three(shelves, action), three(shelves, action), three(shelves, action)


# More objects than a set tells apart.
shelves = []
nine(shelves, red), nine(shelves, red), nine(shelves, red), nine(shelves, red), nine(shelves, red)
shelves[0]["action"]()  # calls: red


class Bag:
    def __iter__(self):
        yield red


list(Bag())  # calls: Bag.__iter__
