import { EventEmitter } from "node:events";
import { promisify } from "node:util";

async function echo(value) {
  await null;
  return value;
}

export async function awaited(user) {
  const one = await echo(user.id);
  const two = await echo(user.email);
  console.log(one);
  console.log(two); // expect: pii-in-logs
  const [left, right] = await Promise.all([echo(user.id), echo(user.email)]);
  console.log(left);
  console.log(right); // expect: pii-in-logs
}

export function chained(user) {
  echo(user.email)
    .then((value) => value.length)
    .then((count) => console.log(count));
  new Promise((resolve) => setTimeout(() => resolve(user.email), 5))
    .then((value) => console.log(value)); // expect: pii-in-logs
}

async function refuse(reason) {
  throw new Error(reason);
}

export async function rejected(user) {
  try {
    await refuse(user.email);
  } catch (error) {
    console.log(error.message); // expect: pii-in-logs
  }
}

export function caught(user) {
  refuse(user.email).catch((error) => console.log(error)); // expect: pii-in-logs
}

export async function callbacks(user) {
  const read = promisify((value, done) => done(null, value));
  console.log(await read(user.id));
  console.log(await read(user.email)); // expect: pii-in-logs
}

function* each(first, second) {
  yield first;
  yield* [second];
}

export function generators(user) {
  for (const value of each(1, user.id)) console.log(value);
  for (const value of each(1, user.email)) console.log(value); // expect: pii-in-logs
  console.log(each(user.email, 2).next().value); // expect: pii-in-logs
}

export function events(user) {
  const bus = new EventEmitter();
  bus.on("joined", (value) => console.log(value)); // expect: pii-in-logs
  bus.on("counted", (value) => console.log(value));
  bus.emit("joined", user.email);
  bus.emit("counted", user.id);
}

class Feed extends EventEmitter {
  title = "feed";

  publish(value) {
    this.emit("item", value);
  }
}

export function ownEmitter(user) {
  const feed = new Feed();
  feed.on("item", (value) => console.log(value)); // expect: pii-in-logs
  feed.publish(user.email);
  console.log(feed.title);
}

export function thrownLater(user) {
  try {
    setTimeout(() => refuse(user.email));
  } catch (error) {
    console.log(error);
  }
}
