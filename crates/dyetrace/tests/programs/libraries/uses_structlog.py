import structlog
from structlog.contextvars import bind_contextvars, bound_contextvars

events = structlog.get_logger(__name__)


class Checkout:
    def __init__(self, journal: structlog.stdlib.BoundLogger):
        self.journal = journal.bind(component="checkout")

    async def pay(self, customer):
        await self.journal.ainfo("paying", card=customer.card_number)  # expect: pii-in-logs
        await self.journal.ainfo("paying", card=customer.card_number[-4:])


def sign_in(user):
    events.info("signed_in", who=user.email)  # expect: pii-in-logs
    events.info("signed_in", user_id=user.id)
    bound = events.bind(who=user.email)  # expect: pii-in-logs
    bound.info("done")
    bound.unbind("who").warning("retry", number=user.phone)  # expect: pii-in-logs
    details = {"who": user.email}
    events.error("failed", **details)  # expect: pii-in-logs
    structlog.get_logger(who=user.email)  # expect: pii-in-logs
    bind_contextvars(who=user.email)  # expect: pii-in-logs
    with bound_contextvars(user_id=user.id):
        events.debug("inside")
