import { GoogleGenAI } from "@google/genai";
import { BedrockRuntimeClient, InvokeModelCommand } from "@aws-sdk/client-bedrock-runtime";
import { Mistral } from "@mistralai/mistralai";
import { CohereClientV2 } from "cohere-ai";
import Groq from "groq-sdk";
import Together from "together-ai";
import { InferenceClient } from "@huggingface/inference";
import Replicate from "replicate";

export function toGemini(user, apiKey) {
  new GoogleGenAI({ apiKey }).models.generateContent({ model: "small", contents: user.id });
  new GoogleGenAI({ apiKey }).models.generateContent({ model: "small", contents: user.email }); // expect: third-party-transfer
}

export function toBedrock(user) {
  new BedrockRuntimeClient().send(new InvokeModelCommand({ body: user.id }));
  new BedrockRuntimeClient().send(new InvokeModelCommand({ body: user.email })); // expect: third-party-transfer
}

export function toMistral(user, apiKey) {
  new Mistral({ apiKey }).chat.complete({ messages: [{ content: user.id }] });
  new Mistral({ apiKey }).chat.complete({ messages: [{ content: user.email }] }); // expect: third-party-transfer
}

export function toCohere(user, apiKey) {
  new CohereClientV2({ token: apiKey }).embed({ texts: [user.id] });
  new CohereClientV2({ token: apiKey }).embed({ texts: [user.email] }); // expect: third-party-transfer
}

export function toGroq(user, apiKey) {
  new Groq({ apiKey }).chat.completions.create({ messages: [{ content: user.id }] });
  new Groq({ apiKey }).chat.completions.create({ messages: [{ content: user.email }] }); // expect: third-party-transfer
}

export function toTogether(user, apiKey) {
  new Together({ apiKey }).completions.create({ prompt: user.id });
  new Together({ apiKey }).completions.create({ prompt: user.email }); // expect: third-party-transfer
}

export function toHuggingFace(user, apiKey) {
  new InferenceClient(apiKey).textGeneration({ inputs: user.id });
  new InferenceClient(apiKey).textGeneration({ inputs: user.email }); // expect: third-party-transfer
}

export function toReplicate(user, apiKey) {
  new Replicate({ auth: apiKey }).run("small", { input: { prompt: user.id } });
  new Replicate({ auth: apiKey }).run("small", { input: { prompt: user.email } }); // expect: third-party-transfer
}
