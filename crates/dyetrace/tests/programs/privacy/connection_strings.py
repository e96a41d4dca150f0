import os
from urllib.parse import urlparse

import sentry_sdk


def connect(settings):
    print("connecting to", os.environ["DATABASE_URL"])  # expect: pii-in-logs
    print("queue at", settings.broker_url)  # expect: pii-in-logs
    print("host", urlparse(settings.dsn).hostname)
    print(settings.sentry_dsn, settings.base_url)
    sentry_sdk.init(dsn=settings.dsn)
