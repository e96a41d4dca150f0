import { UserData } from "facebook-nodejs-business-sdk";

export function toMeta(user) {
  window.fbq("init", "1", { external_id: user.id });
  window.fbq("init", "1", { external_id: user.email }); // expect: third-party-transfer
  new UserData().setClientIpAddress("").setExternalId(user.id);
  new UserData().setClientIpAddress("").setExternalId(user.email); // expect: third-party-transfer
}

export function toTiktok(user) {
  ttq.identify({ external_id: user.id });
  ttq.identify({ external_id: user.email }); // expect: third-party-transfer
}

export function toPinterest(user) {
  pintrk("load", "1", { em: user.id });
  pintrk("load", "1", { em: user.email }); // expect: third-party-transfer
}

export function toSnap(user) {
  snaptr("track", "SIGN_UP", { description: user.id });
  snaptr("track", "SIGN_UP", { description: user.email }); // expect: third-party-transfer
}
