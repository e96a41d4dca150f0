import configparser
import csv
import gzip
import io
import json
import os
import pickle
import sys
import tempfile
from pathlib import Path
from typing import TextIO

import aiofiles
import yaml

EXPORTS = Path(__file__).parent / "exports"


class Journal:
    def __init__(self, path):
        self.out = open(path, "a")

    def note(self, user):
        self.out.write(f"{user.email}\n")  # expect: unsanitized-storage
        self.out.write(f"{user.id} {user.first_name}\n")


def plain(user, given: TextIO):
    with gzip.open("people.gz", "wt") as out, tempfile.NamedTemporaryFile("w") as scratch:
        out.writelines([user.email])  # expect: unsanitized-storage
        scratch.write(user.ssn)  # expect: unsanitized-storage
    given.write(user.email)  # expect: unsanitized-storage
    os.write(os.open("people", os.O_WRONLY), user.ssn.encode())  # expect: unsanitized-storage


def paths(user, target: Path):
    target.write_text(user.email)  # expect: unsanitized-storage
    (EXPORTS / "a.bin").write_bytes(user.ssn.encode())  # expect: unsanitized-storage
    with (EXPORTS / "a.txt").open("w") as out:
        out.write(user.phone)  # expect: unsanitized-storage
    with (target / "b.txt").open("w") as out:
        out.write(user.phone)  # expect: unsanitized-storage
    with target.with_suffix(".bak").open("w") as out:
        out.write(user.phone)  # expect: unsanitized-storage
    (EXPORTS / user.email).write_text("seen")


def formats(user):
    with open("people", "w") as out:
        json.dump({"who": user.email}, out, indent=2)  # expect: unsanitized-storage
        json.dump({"id": user.id}, fp=out)
        yaml.safe_dump([user.phone], out)  # expect: unsanitized-storage
    with open("people.pickle", "wb") as out:
        pickle.dump([user.ssn], out)  # expect: unsanitized-storage
        pickle.dump([user.ssn], file=out)  # expect: unsanitized-storage
    json.dump([user.email], sys.stdout)  # expect: pii-in-logs


def tables(users):
    with open("people.csv", "w", newline="") as out:
        writer = csv.DictWriter(out, fieldnames=["id", "email"])
        writer.writeheader()
        writer.writerows({"id": user.id, "email": user.email} for user in users)  # expect: unsanitized-storage
        csv.writer(out).writerow(["id", "email"])
    csv.writer(sys.stdout).writerow([users[0].email])  # expect: pii-in-logs
    buffer = io.StringIO()
    csv.writer(buffer).writerow([users[0].email])
    print(buffer.getvalue())  # expect: pii-in-logs


def reading():
    with open("people.csv") as source:
        for row in csv.DictReader(source):
            print(row["id"])
            print(row["email"])  # expect: pii-in-logs


def settings(password):
    parser = configparser.ConfigParser()
    parser["mail"] = {"login": password}
    with open("app.ini", "w") as out:
        parser.write(out)  # expect: unsanitized-storage


async def asynchronous(user):
    async with aiofiles.open("people", "w") as out:
        await out.write(user.email)  # expect: unsanitized-storage
