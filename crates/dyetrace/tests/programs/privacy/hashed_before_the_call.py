import hashlib


class Account:
    def __init__(self, password):
        self.kept = password


def register(password):
    print(Account(hashlib.sha256(password).hexdigest()).kept)
    print(Account(password).kept)  # expect: pii-in-logs
