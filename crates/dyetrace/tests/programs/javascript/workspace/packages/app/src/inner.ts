export function byImports(line) {
  console.log(line); // expect: pii-in-logs
}
