import { publish } from "./bus.js";
import { pipeline } from "./audit.js";

export function signUp(member) {
  publish({ kind: "signup", contact: member.email });
  pipeline.run(member.ssn);
}
