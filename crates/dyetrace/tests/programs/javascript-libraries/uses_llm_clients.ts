import Anthropic from "@anthropic-ai/sdk";
import OpenAI, { AzureOpenAI } from "openai";

const hosted = new OpenAI({ apiKey: process.env.OPENAI_API_KEY });

export async function ask(topic: string, diagnosis: string, apiKey: string) {
  const messages = [{ role: "user", content: `Explain ${diagnosis}` }];
  await hosted.responses.create({ input: topic }, { headers: { key: apiKey } });
  const reply = await hosted.chat.completions.create({ messages }); // expect: third-party-transfer
  console.log(reply.choices[0].message.content);
  await hosted.embeddings.create({ input: diagnosis }); // expect: third-party-transfer
  await hosted.beta.threads.messages.create("thread", { content: diagnosis }); // expect: third-party-transfer
  const local = new OpenAI({ baseURL: "http://localhost:11434/v1" });
  await local.chat.completions.create({ messages });
  await new AzureOpenAI().responses.create({ input: diagnosis }); // expect: third-party-transfer
  await new Anthropic({ apiKey }).messages.create({ messages }); // expect: third-party-transfer
}

export function summarise(first: OpenAI, second: Anthropic, diagnosis: string) {
  first.responses.stream({ input: diagnosis }); // expect: third-party-transfer
  second.messages.stream({ system: diagnosis }); // expect: third-party-transfer
}
