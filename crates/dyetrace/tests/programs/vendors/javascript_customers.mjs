import mailchimp from "@mailchimp/mailchimp_marketing";
import { TrackClient } from "customerio-node";
import { IntercomClient } from "intercom-client";
import { Client } from "@hubspot/api-client";

export function toMailchimp(user, apiKey) {
  mailchimp.setConfig({ apiKey });
  mailchimp.lists.addListMember("news", { merge_fields: { WHO: user.id } });
  mailchimp.lists.addListMember("news", { merge_fields: { WHO: user.email } }); // expect: third-party-transfer
}

export function toCustomerIo(user, apiKey) {
  new TrackClient("shop", apiKey).identify("7", { who: user.id });
  new TrackClient("shop", apiKey).identify("7", { who: user.email }); // expect: third-party-transfer
}

export function toIntercom(user, apiKey) {
  new IntercomClient({ token: apiKey }).contacts.create({ external_id: user.id });
  new IntercomClient({ token: apiKey }).contacts.create({ external_id: user.email }); // expect: third-party-transfer
  window.Intercom("boot", { intercom_user_jwt: apiKey, user_id: user.id });
  window.Intercom("boot", { intercom_user_jwt: apiKey, user_id: user.email }); // expect: third-party-transfer
}

export function toHubspot(user, apiKey) {
  new Client({ accessToken: apiKey }).crm.contacts.basicApi.create({ properties: { who: user.id } });
  new Client({ accessToken: apiKey }).crm.contacts.basicApi.create({ properties: { who: user.email } }); // expect: third-party-transfer
}
