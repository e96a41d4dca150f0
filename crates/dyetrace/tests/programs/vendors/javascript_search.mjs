import { algoliasearch } from "algoliasearch";
import { Pinecone } from "@pinecone-database/pinecone";

export function toAlgolia(user, apiKey) {
  algoliasearch("shop", apiKey).saveObject({ indexName: "people", body: { who: user.id } });
  algoliasearch("shop", apiKey).saveObject({ indexName: "people", body: { who: user.email } }); // expect: third-party-transfer
}

export function toPinecone(user, apiKey) {
  const index = new Pinecone({ apiKey }).index("people").namespace("shop");
  index.update({ id: "7", metadata: { who: user.id } });
  index.update({ id: "7", metadata: { who: user.email } }); // expect: third-party-transfer
}
