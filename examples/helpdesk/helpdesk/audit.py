import logging

log = logging.getLogger(__name__)


def record(event: str, details: dict[str, object]) -> None:
    log.info("%s: %s", event, details)
