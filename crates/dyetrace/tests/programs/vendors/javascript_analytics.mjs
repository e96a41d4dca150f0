import { Analytics } from "@segment/analytics-node";
import Rudder from "@rudderstack/rudder-sdk-node";
import Mixpanel from "mixpanel";
import mixpanel from "mixpanel-browser";
import * as amplitude from "@amplitude/analytics-browser";
import posthog from "posthog-js";
import { usePostHog } from "posthog-js/react";
import { PostHog } from "posthog-node";
import { getAnalytics, logEvent } from "firebase/analytics";
import { init } from "@launchdarkly/node-server-sdk";

export function toSegment(user, apiKey) {
  const analytics = new Analytics({ writeKey: apiKey });
  analytics.identify({ userId: "7", traits: { who: user.id } });
  analytics.identify({ userId: "7", traits: { who: user.email } }); // expect: third-party-transfer
}

export function toRudderstack(user, apiKey) {
  new Rudder(apiKey).track({ userId: user.id, event: "paid" });
  new Rudder(apiKey).track({ userId: user.email, event: "paid" }); // expect: third-party-transfer
}

export function toMixpanel(user, apiKey) {
  Mixpanel.init(apiKey).people.set("7", { who: user.id });
  Mixpanel.init(apiKey).people.set("7", { who: user.email }); // expect: third-party-transfer
  mixpanel.identify(user.id);
  mixpanel.identify(user.email); // expect: third-party-transfer
}

export function toAmplitude(user, apiKey) {
  amplitude.init(apiKey);
  amplitude.identify(new amplitude.Identify().set("who", user.id));
  amplitude.identify(new amplitude.Identify().set("who", user.email)); // expect: third-party-transfer
}

export function toPosthog(user, apiKey) {
  posthog.init(apiKey);
  posthog.identify("7", { who: user.id });
  posthog.identify("7", { who: user.email }); // expect: third-party-transfer
  usePostHog().capture("paid", { who: user.id });
  usePostHog().capture("paid", { who: user.email }); // expect: third-party-transfer
  new PostHog(apiKey).capture({ distinctId: user.id, event: "paid" });
  new PostHog(apiKey).capture({ distinctId: user.email, event: "paid" }); // expect: third-party-transfer
}

export function toHeap(user) {
  window.heap.addUserProperties({ who: user.id });
  window.heap.addUserProperties({ who: user.email }); // expect: third-party-transfer
}

export function toGoogleAnalytics(user) {
  gtag("event", "paid", { who: user.id });
  gtag("event", "paid", { who: user.email }); // expect: third-party-transfer
  window.dataLayer.push({ who: user.id });
  window.dataLayer.push({ who: user.email }); // expect: third-party-transfer
  logEvent(getAnalytics(), "paid", { who: user.id });
  logEvent(getAnalytics(), "paid", { who: user.email }); // expect: third-party-transfer
}

export function toLaunchdarkly(user, apiKey) {
  init(apiKey).variation("new-cart", { key: user.id }, false);
  init(apiKey).variation("new-cart", { key: user.email }, false); // expect: third-party-transfer
}
