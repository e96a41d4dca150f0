import { Injectable } from "some-framework";

function traced(method) {
  return function (this: unknown, ...given: unknown[]) {
    console.log(given); // expect: pii-in-logs
    return method.apply(this, given);
  };
}

function audited(target: object, key: string, descriptor: PropertyDescriptor) {
  const method = descriptor.value;
  descriptor.value = function (...given: unknown[]) {
    console.log(key, given); // expect: pii-in-logs
    return method.apply(this, given);
  };
}

@Injectable()
class Mailer {
  @traced
  send(to: string): string {
    return to;
  }

  @audited
  queue(to: string): string {
    return to;
  }
}

export function run(user) {
  console.log(new Mailer().send(user.email)); // expect: pii-in-logs
  console.log(new Mailer().queue(user.email)); // expect: pii-in-logs
}
