import dataclasses
import json
from dataclasses import dataclass, field
from typing import NamedTuple, Optional, TypedDict

from pydantic import BaseModel, EmailStr, SecretStr


@dataclass
class Contact:
    id: int
    phone: str


@dataclass
class Order:
    id: int
    contacts: list[Contact]


@dataclass
class Account:
    id: int
    has_email: bool
    password: str = field(repr=False)


class Signup(BaseModel):
    login: EmailStr
    plan: str


class Vault(BaseModel):
    password: SecretStr


class Point(NamedTuple):
    x: int
    note: str


class Row(TypedDict):
    ssn: str


class Plain:
    ssn: str


def untyped(thing):
    print(thing)  # expect: pii-in-logs


def show(contact: Optional[Contact], order: "Order", account: Account, row: Row, plain: Plain):
    print(contact)  # expect: pii-in-logs
    print(contact.id, account, plain)
    print(order)  # expect: pii-in-logs
    print(row)  # expect: pii-in-logs
    print(json.dumps(dataclasses.asdict(account)))  # expect: pii-in-logs
    untyped(contact)


def models(signup: Signup, vault: Vault, member):
    print(signup.plan, vault)
    print(signup.login)  # expect: pii-in-logs
    print(signup.model_dump())  # expect: pii-in-logs
    print(signup.model_dump(exclude={"login"}))
    x, note = Point(1, member.ssn)
    print(x)
    print(note)  # expect: pii-in-logs
    print(Contact(1, "none"))
