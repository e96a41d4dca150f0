import io
import json
import logging
import sys
from urllib.parse import urlencode, urlparse

import stores

log = logging.getLogger(__name__)


def annotated(out: stores.Target, member):
    out.write(member.email)  # expect: unsanitized-storage


def show(member, unknown, level):
    print(member.email, file=sys.stderr)  # expect: pii-in-logs
    print(member.email, file=unknown)  # expect: pii-in-logs
    with open("report.txt", "w") as report:
        print(member.email, file=report)  # expect: unsanitized-storage
        annotated(report, member)

    buffer = io.StringIO()
    print(member.email, file=buffer)
    json.dump({"who": member.email}, buffer)
    sys.stdout.write(buffer.getvalue())  # expect: pii-in-logs
    json.dump({"who": member.email}, stores.opened())  # expect: unsanitized-storage

    getattr(log, level)("%s", member.email)  # expect: pii-in-logs
    link = urlparse("https://example.org")._replace(query=urlencode({"who": member.email}))
    log.info(link.geturl())  # expect: pii-in-logs
