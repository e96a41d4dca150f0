import shop
import shop.core.channel
from shop import *
from shop.core.channel import BACKLOG


def quote(text):
    return "quiet"


def main(member):
    shop.relay(shout(member.email))
    print(quote(member.email))
    BACKLOG.append(member.phone)
    shop.settings.log.warning(member.ssn)  # expect: pii-in-logs
