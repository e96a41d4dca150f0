interface Contact {
  email: string;
}

interface Member extends Contact {
  id: string;
}

type Order = { id: string; buyer: Member };
type Count = { total: number; password: boolean };
type Text = string;

enum Field {
  Password = "password",
}

export function whole(member: Member, order: Order, count: Count, all: Member[]): void {
  console.log(member); // expect: pii-in-logs
  console.log(order); // expect: pii-in-logs
  console.log(all); // expect: pii-in-logs
  console.log(count, order.id, all.length, Field.Password);
}

export function aliased(email: Text, loaded: unknown): void {
  console.log(email); // expect: pii-in-logs
  console.log(loaded as Member); // expect: pii-in-logs
}

interface Channel {
  deliver(line: string): void;
}

class Terminal implements Channel {
  deliver(line: string): void {
    console.log(line); // expect: pii-in-logs
  }
}

export class Greeter {
  constructor(private readonly channel: Channel) {}

  greet(member: Member): void {
    this.channel.deliver(member.email);
  }
}

namespace Audit {
  export function note(line: string): void {
    console.log(line); // expect: pii-in-logs
  }
}

export const audit = (member: Member): void => Audit.note(member.email);
export const terminal = new Terminal();
