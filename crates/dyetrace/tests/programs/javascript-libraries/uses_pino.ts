import pino, { type Logger } from "pino";
import Fastify, { type FastifyRequest } from "fastify";

interface Customer {
  id: number;
  email: string;
}

const root = pino({ level: "info" });

export function greet(customer: Customer, sink: Logger) {
  root.info({ id: customer.id }, "greeted");
  root.info({ customer }, "greeted"); // expect: pii-in-logs
  sink.debug(customer.email); // expect: pii-in-logs
  const scoped = sink.child({ contact: customer.email }); // expect: pii-in-logs
  scoped.info("bound once, reported once");
  root.child({ id: customer.id }).warn(customer.email); // expect: pii-in-logs
}

const server = Fastify({ logger: true });

server.post("/sign-in", async (request, reply) => {
  request.log.info(request.id);
  request.log.info(request.body.password); // expect: pii-in-logs
  server.log.error(request.body.email); // expect: pii-in-logs
});

export function typed(incoming: FastifyRequest, customer: Customer) {
  incoming.log.warn(customer.email); // expect: pii-in-logs
}
