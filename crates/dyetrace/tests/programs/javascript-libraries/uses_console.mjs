import { Console } from "node:console";
import { debuglog } from "node:util";

const trace = debuglog("shop");

export function show(user, level) {
  console.log(user.id);
  console.log("signed in", user.email); // expect: pii-in-logs
  console[level](user.email); // expect: pii-in-logs
  console.group(user.email); // expect: pii-in-logs
  console.assert(user.email, "no address");
  console.assert(user.active, user.email); // expect: pii-in-logs
  console.table([{ contact: user.email }]); // expect: pii-in-logs
  process.stdout.write(`${user.id}\n`);
  process.stderr.write(`${user.phone}\n`); // expect: pii-in-logs
  new Console(process.stdout).warn(user.phone); // expect: pii-in-logs
  trace("%s", user.id);
  trace("%s", user.email); // expect: pii-in-logs
}
