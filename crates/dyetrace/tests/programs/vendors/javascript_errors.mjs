import Bugsnag from "@bugsnag/js";
import Rollbar from "rollbar";
import Honeybadger from "@honeybadger-io/js";
import { Notifier } from "@airbrake/node";
import raygun from "raygun";

export function toBugsnag(user, apiKey) {
  Bugsnag.start({ apiKey });
  Bugsnag.setUser(user.id);
  Bugsnag.setUser(user.email); // expect: third-party-transfer
}

export function toRollbar(user, apiKey) {
  const rollbar = new Rollbar({ accessToken: apiKey });
  rollbar.error("gone", { who: user.id });
  rollbar.error("gone", { who: user.email }); // expect: third-party-transfer
}

export function toHoneybadger(user, apiKey) {
  Honeybadger.configure({ apiKey });
  Honeybadger.setContext({ who: user.id });
  Honeybadger.setContext({ who: user.email }); // expect: third-party-transfer
}

export function toAirbrake(user, apiKey) {
  const notifier = new Notifier({ projectKey: apiKey });
  notifier.notify({ error: "gone", params: { who: user.id } });
  notifier.notify({ error: "gone", params: { who: user.email } }); // expect: third-party-transfer
}

export function toRaygun(user, apiKey) {
  const client = new raygun.Client().init({ apiKey });
  client.send(new Error("gone"), { customData: { who: user.id } });
  client.send(new Error("gone"), { customData: { who: user.email } }); // expect: third-party-transfer
}
