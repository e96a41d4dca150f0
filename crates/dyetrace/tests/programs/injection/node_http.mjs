import { createReadStream } from "node:fs";
import http from "node:http";
import url from "node:url";

http.createServer((incoming, outgoing) => {
  const { query } = url.parse(incoming.url, true);
  createReadStream("public" + incoming.url); // expect: path-traversal
  outgoing.writeHead(302, { Location: query.next }); // expect: open-redirect
  outgoing.writeHead(200, { "X-Song": query.song }); // expect: header-injection
  outgoing.end(`<p>${query.song}</p>`); // expect: xss
});

export function plain(req, res) {
  res.writeHead(200, { "Content-Type": "text/plain" });
  res.end(req.headers["user-agent"]);
}

export function json(req, res) {
  res.end(JSON.stringify({ song: new URL(req.url, "http://localhost").searchParams.get("song") }));
}

export function byEvents(req, res) {
  let body = "";
  req.on("data", (chunk) => (body += chunk));
  req.on("end", () => {
    eval(body); // expect: code-injection
  });
}

export async function byIteration(req, res) {
  const chunks = [];
  for await (const chunk of req) chunks.push(chunk);
  eval(Buffer.concat(chunks).toString()); // expect: code-injection
}
