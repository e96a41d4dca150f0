import tracer from "dd-trace";
import { datadogRum } from "@datadog/browser-rum";
import newrelic from "newrelic";
import Libhoney from "libhoney";
import * as logfire from "logfire";
import xray from "aws-xray-sdk-core";
import apm from "elastic-apm-node";

export function toDatadog(user, apiKey) {
  datadogRum.init({ clientToken: apiKey });
  datadogRum.setUser({ id: user.id });
  datadogRum.setUser({ id: user.email }); // expect: third-party-transfer
  tracer.scope().active().setTag("who", user.id);
  tracer.scope().active().setTag("who", user.email); // expect: third-party-transfer
  tracer.trace("pay", (span) => span.setTag("who", user.id));
  tracer.trace("pay", (span) => span.setTag("who", user.email)); // expect: third-party-transfer
  tracer.init().setUser({ id: user.id });
  tracer.init().setUser({ id: user.email }); // expect: third-party-transfer
}

export function toNewRelic(user) {
  newrelic.addCustomAttribute("who", user.id);
  newrelic.addCustomAttribute("who", user.email); // expect: third-party-transfer
}

export function toHoneycomb(user, apiKey) {
  const honey = new Libhoney({ writeKey: apiKey });
  honey.newEvent().addField("who", user.id);
  honey.newEvent().addField("who", user.email); // expect: third-party-transfer
}

export function toLogfire(user) {
  logfire.info("signed in", { who: user.id });
  logfire.info("signed in", { who: user.email }); // expect: third-party-transfer
}

export function toAwsXray(user) {
  xray.getSegment().addNewSubsegment("pay").addAnnotation("who", user.id);
  xray.getSegment().addNewSubsegment("pay").addAnnotation("who", user.email); // expect: third-party-transfer
}

export function toElastic(user, apiKey) {
  apm.start({ apiKey }).setUserContext({ id: user.id });
  apm.start({ apiKey }).setUserContext({ id: user.email }); // expect: third-party-transfer
}
