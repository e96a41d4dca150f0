export function inGroup(line) {
  console.log(line); // expect: pii-in-logs
}
