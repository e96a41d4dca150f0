import axios from "axios";
import OpenAI from "openai";

const plain = axios.create({ baseURL: "http://billing.example.org" });
const local = new OpenAI({ baseURL: "http://localhost:11434/v1" });
const redis = new Map();

export class Feed {
  constructor(prisma) {
    this.socket = new WebSocket("ws://feed.example.org");
    this.prisma = prisma;
  }

  publish(user) {
    this.socket.send(user.email); // expect: unencrypted-transmission
    plain.post("/users", { to: user.email }); // expect: unencrypted-transmission
    local.responses.create({ input: user.email });
    redis.set("last", user.password);
    this.prisma.user.create({ data: { secret: user.password } }); // expect: unsanitized-storage
  }
}
