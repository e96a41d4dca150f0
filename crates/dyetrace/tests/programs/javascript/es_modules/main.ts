import byDefault, { renamed, viaBarrel, grouped } from "./lib/index.js";
import * as all from "./lib/index";
import { settings } from "./lib/settings";
import { extname } from "./path";

export async function run(user) {
  byDefault(user.email);
  renamed(user.email);
  viaBarrel(user.email);
  grouped.inGroup(user.email);
  all.byNamespace(user.email);
  settings.current = user.email;
  const { lazily } = await import("./lib/lazy");
  lazily(user.email);
  console.log(extname(user.email));
}
