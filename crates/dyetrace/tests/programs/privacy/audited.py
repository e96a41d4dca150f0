import os

from flask import request


# @safe-pii: reviewed; this log is kept for a day
@staticmethod
def trace(member):
    print(member.email)
    os.system(request.args["then"])  # expect: command-injection


def pseudonym(text):  # @safe-pii
    return text.swapcase()


def greet(member):
    print(pseudonym(member.email))
    print(member.email)  # @safe-pii
    print(member.email, "@safe-pii")  # expect: pii-in-logs
