import { subscribe, Pipeline } from "./bus.js";

export function install() {
  subscribe((event) => {
    console.log(event.kind);
    console.log(event.contact); // expect: pii-in-logs
  });
}

class Printer {
  handle(item) {
    console.log(item); // expect: pii-in-logs
  }
}

export const pipeline = new Pipeline();

export function prepare() {
  pipeline.use(new Printer());
}
