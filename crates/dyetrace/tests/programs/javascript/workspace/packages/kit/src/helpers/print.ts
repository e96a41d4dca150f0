export function bySubpath(line) {
  console.log(line); // expect: pii-in-logs
}
