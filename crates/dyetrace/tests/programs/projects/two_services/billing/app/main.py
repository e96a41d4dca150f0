from acme.shared import echo
from app.helpers import label


def show(member):
    print(label(member.email))  # expect: pii-in-logs
    echo(member.email)
