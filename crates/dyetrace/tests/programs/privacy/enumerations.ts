export const Failure = { BadPassword: "bad-password" } as const;
export const Notice = Object.freeze({ UnverifiedEmail: "unverified" });
export const Settings = load();

export function report(reply) {
  console.log(Failure.BadPassword, Notice.UnverifiedEmail);
  console.log(Settings.password); // expect: pii-in-logs
  console.log(Settings.SMTP_PASSWORD); // expect: pii-in-logs
  console.log(reply.Login.SecretAccessKey); // expect: pii-in-logs
}
