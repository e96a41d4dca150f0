from django.db import models


class Kind(models.TextChoices):
    ACCESS_TOKEN = "at", "Access token"


def ends(text):
    return f"{text[0:1]}...{text[-1:]}"


def shown(text, privately):
    return "****" if privately else text


class Link:
    def address(self, privately=False):
        return "app://" + shown(self.password, privately)


def show(password, link: Link):
    print(ends(password), Kind.ACCESS_TOKEN)
    print(link.address(privately=True))
    print(link.address())  # expect: pii-in-logs
