import ldclient
import rudderstack.analytics as rudder
import segment.analytics as analytics
from amplitude import Amplitude, BaseEvent
from mixpanel import Mixpanel
from posthog import Posthog


def to_segment(user, api_key):
    analytics.write_key = api_key
    analytics.identify("7", {"who": user.id})
    analytics.identify("7", {"who": user.email})  # expect: third-party-transfer


def to_rudderstack(user):
    rudder.track(user.id, "paid")
    rudder.track(user.email, "paid")  # expect: third-party-transfer


def to_mixpanel(user, api_key):
    client = Mixpanel(api_key)
    client.people_set("7", {"who": user.id})
    client.people_set("7", {"who": user.email})  # expect: third-party-transfer


def to_amplitude(user, api_key):
    client = Amplitude(api_key)
    client.track(BaseEvent(event_type="paid", user_id=user.id))
    client.track(BaseEvent(event_type="paid", user_id=user.email))  # expect: third-party-transfer


def to_posthog(user, api_key):
    client = Posthog(api_key)
    client.capture("paid", properties={"who": user.id})
    client.capture("paid", properties={"who": user.email})  # expect: third-party-transfer


def to_launchdarkly(user):
    ldclient.get().variation("new-cart", ldclient.Context.builder("7").set("who", user.id).build(), False)
    ldclient.get().variation("new-cart", ldclient.Context.builder("7").set("who", user.email).build(), False)  # expect: third-party-transfer
