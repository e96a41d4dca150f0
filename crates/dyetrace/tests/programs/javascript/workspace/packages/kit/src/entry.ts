export interface Visitor {
  email: string;
}

export function byName(line) {
  console.log(line); // expect: pii-in-logs
}
