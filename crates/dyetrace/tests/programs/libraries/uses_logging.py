import logging
import logging as stdlog
from logging import Logger, getLogger, warning

audit = getLogger("audit")


class TenantAdapter(logging.LoggerAdapter):
    def process(self, msg, kwargs):
        return f"[tenant] {msg}", kwargs


class AppLogger(logging.Logger):
    def notice(self, text):
        self.log(25, text)  # expect: pii-in-logs


class Service:
    shared = logging.getLogger("service")

    def __init__(self, journal: Logger):
        self.journal = journal
        self.own = audit.getChild(type(self).__name__)

    @property
    def events(self):
        return logging.getLogger("events")

    def register(self, user):
        self.journal.info("registering %s", user.email)  # expect: pii-in-logs
        self.own.debug("registering %(who)s", {"who": user.email})  # expect: pii-in-logs
        self.shared.error(msg=f"no answer on {user.phone}")  # expect: pii-in-logs
        self.events.info("registered", extra={"who": user.email})  # expect: pii-in-logs
        self.own.info("registered %s as %s", user.id, user.first_name)


def functions(user, urgent):
    warning("bounced: %s", user.email)  # expect: pii-in-logs
    stdlog.log(logging.INFO, "bounced: %s", user.email)  # expect: pii-in-logs
    logging.root.critical(user.ssn)  # expect: pii-in-logs
    emit = audit.error if urgent else audit.info
    emit(user.email)  # expect: pii-in-logs
    getattr(audit, "info")(user.email)  # expect: pii-in-logs
    audit.info("has an address: %s", bool(user.email))


def adapters(user):
    bound = logging.LoggerAdapter(audit, {"who": user.email})  # expect: pii-in-logs
    bound.info("started")
    bound.info(user.phone)  # expect: pii-in-logs
    TenantAdapter(audit, {"tenant": user.id}).info(user.email)  # expect: pii-in-logs
    TenantAdapter(audit, {"who": user.email})  # expect: pii-in-logs
    AppLogger("app").notice(user.email)


def failures(user):
    try:
        raise ValueError(f"unknown address {user.email}")
    except ValueError as error:
        audit.error("failed: %s", error)  # expect: pii-in-logs
        audit.error("failed: %s", type(error).__name__)
