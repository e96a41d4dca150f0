export function viaBarrel(line) {
  console.log(line); // expect: pii-in-logs
}

export function byNamespace(line) {
  console.log(line); // expect: pii-in-logs
}
