import * as Sentry from "@sentry/node";
import { captureMessage } from "@sentry/react";

export function report(user, error) {
  Sentry.setUser({ id: user.id });
  Sentry.setUser({ email: user.email }); // expect: third-party-transfer
  Sentry.captureException(error);
  Sentry.captureException(new Error(`no account for ${user.email}`)); // expect: third-party-transfer
  Sentry.captureException(error, { extra: { contact: user.email } }); // expect: third-party-transfer
  Sentry.captureException(error, { data: { contact: user.email } });
  Sentry.addBreadcrumb({ message: user.phone }); // expect: third-party-transfer
  Sentry.addBreadcrumb({ message: "called" }, { input: user.phone });
  Sentry.logger.info("signed in", { contact: user.email }); // expect: third-party-transfer
  captureMessage(user.email); // expect: third-party-transfer
  Sentry.getCurrentScope().setLevel("info").setTag("contact", user.email); // expect: third-party-transfer
  Sentry.withScope((scope) => {
    scope.setExtra("id", user.id);
    scope.setExtra("contact", user.email); // expect: third-party-transfer
  });
  Sentry.startSpan({ name: "checkout" }, (span) => {
    span.setAttribute("contact", user.email); // expect: third-party-transfer
  });
}
