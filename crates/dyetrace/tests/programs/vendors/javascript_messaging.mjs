import twilio from "twilio";
import sendgrid from "@sendgrid/mail";
import Mailgun from "mailgun.js";
import { ServerClient } from "postmark";
import { Resend } from "resend";
import { WebClient } from "@slack/web-api";
import { getMessaging } from "firebase-admin/messaging";
import Pusher from "pusher";

export function toTwilio(user, apiKey) {
  twilio("shop", apiKey).messages.create({ to: "1", from: user.phone, body: user.id });
  twilio("shop", apiKey).messages.create({ to: "1", from: user.phone, body: user.email }); // expect: third-party-transfer
}

export function toSendgrid(user, apiKey) {
  sendgrid.setApiKey(apiKey);
  sendgrid.send({ to: user.id, subject: "Hello" });
  sendgrid.send({ to: user.email, subject: "Hello" }); // expect: third-party-transfer
}

export function toMailgun(user, apiKey) {
  const client = new Mailgun(FormData).client({ key: apiKey });
  client.messages.create("shop.example", { to: [user.id] });
  client.messages.create("shop.example", { to: [user.email] }); // expect: third-party-transfer
}

export function toPostmark(user, apiKey) {
  new ServerClient(apiKey).sendEmail({ To: user.id, Subject: "Hello" });
  new ServerClient(apiKey).sendEmail({ To: user.email, Subject: "Hello" }); // expect: third-party-transfer
}

export function toResend(user, apiKey) {
  new Resend(apiKey).emails.send({ to: user.id, subject: "Hello" });
  new Resend(apiKey).emails.send({ to: user.email, subject: "Hello" }); // expect: third-party-transfer
}

export function toSlack(user, apiKey) {
  new WebClient().chat.postMessage({ token: apiKey, channel: "sales", text: user.id });
  new WebClient().chat.postMessage({ token: apiKey, channel: "sales", text: user.email }); // expect: third-party-transfer
}

export function toFirebaseMessaging(user, apiKey) {
  getMessaging().send({ token: apiKey, data: { who: user.id } });
  getMessaging().send({ token: apiKey, data: { who: user.email } }); // expect: third-party-transfer
}

export function toPusher(user, apiKey) {
  new Pusher({ secret: apiKey }).trigger("sales", "paid", { who: user.id });
  new Pusher({ secret: apiKey }).trigger("sales", "paid", { who: user.email }); // expect: third-party-transfer
}
