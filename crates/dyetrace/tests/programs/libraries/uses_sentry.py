import sentry_sdk
from sentry_sdk import capture_exception, set_user

sentry_sdk.init(dsn="https://public@o0.ingest.sentry.io/0")


def identify(user):
    set_user({"id": user.id, "email": user.email})  # expect: third-party-transfer
    set_user({"id": user.id, "username": user.username})
    sentry_sdk.set_context("billing", {"card": user.card_number})  # expect: third-party-transfer
    sentry_sdk.add_breadcrumb(category="auth", message=f"signed in {user.email}")  # expect: third-party-transfer


def scopes(user):
    with sentry_sdk.new_scope() as scope:
        scope.set_extra("number", user.phone)  # expect: third-party-transfer
        scope.set_tag("plan", user.plan)
    with sentry_sdk.start_span(op="lookup") as span:
        span.set_data("who", user.email)  # expect: third-party-transfer


def failures(user):
    try:
        raise LookupError(f"no account for {user.email}")
    except LookupError as error:
        event_id = capture_exception(error)  # expect: third-party-transfer
        print(event_id)
