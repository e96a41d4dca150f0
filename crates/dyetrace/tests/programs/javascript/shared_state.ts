import store from "some-store";
import { Failure } from "some-client";

const database = store.connect();

export function remember(user): void {
  database.set("contact", user.email);
}

export function recall(): void {
  console.log(database.countRows("visits"), Failure.INVALID_PASSWORD);
  console.log(database.get("contact")); // expect: pii-in-logs
}

interface Line {
  text: string;
}

export function fill(line: Line, user): void {
  line.text = user.email;
}

export function show(another: Line): void {
  console.log(another.text);
}
