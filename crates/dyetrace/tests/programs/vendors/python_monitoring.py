import elasticapm
import libhoney
import logfire
import newrelic.agent
from aws_xray_sdk.core import xray_recorder
from datadog import statsd
from ddtrace import tracer


def to_datadog(user):
    span = tracer.current_span()
    span.set_tag("who", user.id)
    span.set_tag("who", user.email)  # expect: third-party-transfer
    statsd.increment("logins", tags=[f"who:{user.id}"])
    statsd.increment("logins", tags=[f"who:{user.email}"])  # expect: third-party-transfer


def to_new_relic(user):
    newrelic.agent.add_custom_attribute("who", user.id)
    newrelic.agent.add_custom_attribute("who", user.email)  # expect: third-party-transfer


def to_honeycomb(user, api_key):
    libhoney.init(writekey=api_key)
    event = libhoney.new_event()
    event.add_field("who", user.id)
    event.add_field("who", user.email)  # expect: third-party-transfer


def to_logfire(user, api_key):
    logfire.configure(token=api_key)
    logfire.info("signed in {who}", who=user.id)
    logfire.info("signed in {who}", who=user.email)  # expect: third-party-transfer


def to_aws_xray(user):
    xray_recorder.current_subsegment().put_annotation("who", user.id)
    xray_recorder.current_subsegment().put_annotation("who", user.email)  # expect: third-party-transfer


def to_elastic(user):
    elasticapm.set_user_context(user_id=user.id)
    elasticapm.set_user_context(user_id=user.email)  # expect: third-party-transfer
