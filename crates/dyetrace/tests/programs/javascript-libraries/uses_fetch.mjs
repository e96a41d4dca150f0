import nodeFetch from "node-fetch";
import { Client, request } from "undici";

const PLAIN = "http://api.example.org";

export async function send(user, apiKey, address) {
  await fetch(`${PLAIN}/users`, { method: "POST", body: JSON.stringify({ id: user.id }) });
  await fetch(`${PLAIN}/users`, { method: "POST", body: JSON.stringify({ to: user.email }) }); // expect: unencrypted-transmission
  await fetch(`${PLAIN}/users?email=${user.email}`); // expect: unencrypted-transmission
  await fetch(PLAIN, { headers: { Authorization: `Bearer ${apiKey}` } }); // expect: unencrypted-transmission
  await fetch("http://localhost:3000/users", { body: user.email });
  await fetch(address, { body: user.email }); // expect-low: unencrypted-transmission
  await nodeFetch(PLAIN, { body: new URLSearchParams({ to: user.email }) }); // expect: unencrypted-transmission
  await nodeFetch(PLAIN, { agent: { passphrase: user.passphrase } });
  await fetch(new Request(PLAIN, { method: "POST", body: user.email })); // expect: unencrypted-transmission
  navigator.sendBeacon(PLAIN, user.email); // expect: unencrypted-transmission

  const url = new URL("/users", PLAIN);
  url.searchParams.set("to", user.email);
  await fetch(url); // expect: unencrypted-transmission
}

export async function vendor(user, apiKey) {
  const headers = { Authorization: `Bearer ${apiKey}` };
  await fetch("https://api.openai.com/v1/models", { headers });
  const reply = await fetch("https://api.openai.com/v1/responses", { headers, body: user.email }); // expect: third-party-transfer
  console.log(reply.status, await reply.text());
}

export async function withUndici(user) {
  await request(PLAIN, { method: "POST", body: user.email }); // expect: unencrypted-transmission
  const client = new Client(PLAIN);
  await client.request({ path: "/", method: "POST", body: user.id });
  await client.request({ path: "/", method: "POST", body: user.email }); // expect: unencrypted-transmission
}
