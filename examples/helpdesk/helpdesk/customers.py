from dataclasses import dataclass


@dataclass
class Customer:
    id: int
    email: str
    card_number: str
