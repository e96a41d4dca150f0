import LogRocket from "logrocket";
import { FullStory } from "@fullstory/browser";
import Hotjar from "@hotjar/browser";
import Clarity from "@microsoft/clarity";

export function toLogrocket(user) {
  LogRocket.identify("7", { who: user.id });
  LogRocket.identify("7", { who: user.email }); // expect: third-party-transfer
}

export function toFullstory(user) {
  FullStory("setIdentity", { uid: user.id });
  FullStory("setIdentity", { uid: user.email }); // expect: third-party-transfer
}

export function toHotjar(user) {
  Hotjar.identify("7", { who: user.id });
  Hotjar.identify("7", { who: user.email }); // expect: third-party-transfer
  window.hj("identify", user.id);
  window.hj("identify", user.email); // expect: third-party-transfer
}

export function toClarity(user) {
  Clarity.setTag("who", user.id);
  Clarity.setTag("who", user.email); // expect: third-party-transfer
}
