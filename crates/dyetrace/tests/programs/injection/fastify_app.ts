import Fastify, { FastifyReply, FastifyRequest } from "fastify";
import { readFile } from "node:fs/promises";

const app = Fastify();

app.get("/hives/:name", async (req, res) => {
  res.send(req.params.name);
  res.type("text/html").send(`<h1>${req.params.name}</h1>`); // expect: xss
});

export async function notes(asked: FastifyRequest<{ Querystring: { hive: string } }>, answer: FastifyReply) {
  await readFile(`notes/${asked.query.hive}`); // expect: path-traversal
  answer.header("X-Hive", asked.query.hive); // expect: header-injection
  answer.redirect(asked.query.hive); // expect: open-redirect
  return { hive: asked.query.hive };
}

export default async function plugin(fastify) {
  fastify.get("/plain", async (request) => `<p>${request.query.hive}</p>`);
  fastify.get("/page", async (request, reply) => {
    reply.type("text/html");
    return `<p>${request.query.hive}</p>`; // expect: xss
  });
  fastify.post("/hives", async (request, reply) => {
    request.session.set("hive", request.body.hive); // expect: trust-boundary
    reply.code(201).header("content-type", "text/html").send(request.body.hive); // expect: xss
  });
}
