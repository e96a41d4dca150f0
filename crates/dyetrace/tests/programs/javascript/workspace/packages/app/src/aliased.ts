export function byAlias(line) {
  console.log(line); // expect: pii-in-logs
}
