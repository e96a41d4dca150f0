import { AzureChatOpenAI, ChatOpenAI } from "@langchain/openai";
import { ChatAnthropic } from "@langchain/anthropic";
import { PromptTemplate } from "@langchain/core/prompts";
import { ChatGoogleGenerativeAI } from "@langchain/google-genai";
import { generateText } from "ai";
import { openai } from "@ai-sdk/openai";
import { azure } from "@ai-sdk/azure";
import { anthropic, createAnthropic } from "@ai-sdk/anthropic";
import { google } from "@ai-sdk/google";
import { mistral } from "@ai-sdk/mistral";
import { xai } from "@ai-sdk/xai";
import { Client } from "langsmith";
import { Langfuse } from "langfuse";

export function toOpenai(user, apiKey) {
  new ChatOpenAI({ apiKey }).bindTools([]).invoke(user.id);
  new ChatOpenAI({ apiKey }).bindTools([]).invoke(user.email); // expect: third-party-transfer
  new ChatOpenAI({ configuration: { baseURL: "http://localhost:11434/v1" } }).invoke(user.email);
}

export function toAzureOpenai(user) {
  new AzureChatOpenAI().invoke(user.id);
  new AzureChatOpenAI().invoke(user.email); // expect: third-party-transfer
}

export function toAnthropic(user, apiKey) {
  const chain = PromptTemplate.fromTemplate("{who}").pipe(new ChatAnthropic());
  chain.invoke({ who: user.id });
  chain.invoke({ who: user.email }); // expect: third-party-transfer
  new ChatAnthropic({ apiKey }).invoke([["human", user.id]]);
  new ChatAnthropic({ apiKey }).invoke([["human", user.email]]); // expect: third-party-transfer
}

export function toGemini(user, apiKey) {
  new ChatGoogleGenerativeAI({ apiKey }).invoke(user.id);
  new ChatGoogleGenerativeAI({ apiKey }).invoke(user.email); // expect: third-party-transfer
}

export function toOpenaiAgain(user) {
  generateText({ model: user.localModel, prompt: user.email });
  generateText({ model: openai("small"), prompt: user.id });
  generateText({ model: openai("small"), prompt: user.email }); // expect: third-party-transfer
}

export function toAzureOpenaiAgain(user) {
  generateText({ model: azure("small"), prompt: user.id });
  generateText({ model: azure("small"), prompt: user.email }); // expect: third-party-transfer
}

export function toAnthropicAgain(user, apiKey) {
  const own = createAnthropic({ apiKey });
  generateText({ model: own("small"), system: user.id });
  generateText({ model: own("small"), system: user.email }); // expect: third-party-transfer
  generateText({ model: anthropic("small"), prompt: user.id });
  generateText({ model: anthropic("small"), prompt: user.email }); // expect: third-party-transfer
}

export function toGeminiAgain(user) {
  generateText({ model: google("small"), prompt: user.id });
  generateText({ model: google("small"), prompt: user.email }); // expect: third-party-transfer
}

export function toMistral(user) {
  generateText({ model: mistral("small"), prompt: user.id });
  generateText({ model: mistral("small"), prompt: user.email }); // expect: third-party-transfer
}

export function toXai(user) {
  generateText({ model: xai("small"), prompt: user.id });
  generateText({ model: xai("small"), prompt: user.email }); // expect: third-party-transfer
}

export function toLangsmith(user, apiKey) {
  new Client({ apiKey }).createRun({ name: "greet", inputs: { who: user.id } });
  new Client({ apiKey }).createRun({ name: "greet", inputs: { who: user.email } }); // expect: third-party-transfer
}

export function toLangfuse(user, apiKey) {
  new Langfuse({ secretKey: apiKey }).trace({ name: "greet" }).generation({ input: user.id });
  new Langfuse({ secretKey: apiKey }).trace({ name: "greet" }).generation({ input: user.email }); // expect: third-party-transfer
}
