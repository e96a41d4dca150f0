import bugsnag
import pybrake
import rollbar
from honeybadger import honeybadger
from raygun4py import raygunprovider


def to_bugsnag(user, api_key):
    bugsnag.configure(api_key=api_key)
    bugsnag.notify(LookupError("gone"), user={"id": user.id})
    bugsnag.notify(LookupError("gone"), user={"id": user.email})  # expect: third-party-transfer


def to_rollbar(user, api_key):
    rollbar.init(api_key)
    rollbar.report_message("gone", extra_data={"who": user.id})
    rollbar.report_message("gone", extra_data={"who": user.email})  # expect: third-party-transfer


def to_honeybadger(user, api_key):
    honeybadger.configure(api_key=api_key)
    honeybadger.set_context(who=user.id)
    honeybadger.set_context(who=user.email)  # expect: third-party-transfer


def to_airbrake(user, api_key):
    notifier = pybrake.Notifier(project_id=1, project_key=api_key)
    notifier.notify(f"no account for {user.id}")
    notifier.notify(f"no account for {user.email}")  # expect: third-party-transfer


def to_raygun(user, api_key):
    sender = raygunprovider.RaygunSender(api_key)
    sender.set_user({"identifier": user.id})
    sender.set_user({"identifier": user.email})  # expect: third-party-transfer
