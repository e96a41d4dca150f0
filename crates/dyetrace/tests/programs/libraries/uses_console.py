import sys
import warnings
from getpass import getpass
from pprint import pformat, pprint
from sys import stderr

import click
from django.core.management.base import BaseCommand
from rich.console import Console
from rich.panel import Panel
from rich.table import Table

console = Console(stderr=True)


def streams(user):
    print("contact:", user.email, sep="\t")  # expect: pii-in-logs
    print(user.email, file=sys.stderr)  # expect: pii-in-logs
    stderr.write(user.phone + "\n")  # expect: pii-in-logs
    sys.stdout.buffer.write(user.email.encode())  # expect: pii-in-logs
    pprint({"who": user.email})  # expect: pii-in-logs
    print(pformat([user.ssn]))  # expect: pii-in-logs
    warnings.warn(f"{user.email} has no plan")  # expect: pii-in-logs
    print(user.id, len(user.email))


def prompts():
    answer = getpass("Password: ")
    click.echo(click.style(answer, fg="red"))  # expect: pii-in-logs
    click.secho("accepted", fg="green")


def give_up(user):
    sys.exit(f"no account for {user.email}")  # expect: pii-in-logs


def tables(users):
    table = Table("id", "contact")
    for user in users:
        table.add_row(str(user.id), user.email)
        console.print(Panel(user.phone))  # expect: pii-in-logs
    console.print(table)  # expect: pii-in-logs


class Command(BaseCommand):
    def handle(self, *args, **options):
        self.stdout.write(self.style.SUCCESS(options["email"]))  # expect: pii-in-logs
        self.stdout.write(self.style.SUCCESS("done"))
