from ..settings import log as _out

BACKLOG = []


def relay(line):
    _out.info(line)  # expect: pii-in-logs


def flush():
    _out.info(BACKLOG)  # expect: pii-in-logs
