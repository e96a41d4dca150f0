import path from "node:path";
import chalk from "chalk";

export function show(user) {
  console.log(chalk.bold.red(user.id));
  console.log(chalk.bold.red(user.email)); // expect: pii-in-logs
  console.log(chalk.hex("#ff8800")(user.email)); // expect: pii-in-logs
  console.log(path.join("/data", user.email)); // expect: pii-in-logs
  console.log(path.extname(`${user.email}.json`));
}
