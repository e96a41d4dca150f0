import { createInterface } from "node:readline/promises";
import { password as askHidden } from "@inquirer/prompts";

export async function ask(user) {
  const terminal = createInterface({ input: process.stdin });
  console.log(await terminal.question(`Is ${user.email} right?`)); // expect-low: pii-in-logs
  console.log(await askHidden({ message: "Enter it again" })); // expect: pii-in-logs
}
