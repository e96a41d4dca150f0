export function lazily(line) {
  console.log(line); // expect: pii-in-logs
}
