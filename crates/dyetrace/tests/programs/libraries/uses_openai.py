import os

import openai
from openai import AsyncOpenAI, AzureOpenAI, OpenAI

client = OpenAI(api_key=os.environ["OPENAI_API_KEY"])


class Assistant:
    def __init__(self, llm: AsyncOpenAI | None = None):
        self.llm = llm or AsyncOpenAI()
        self.history = [{"role": "system", "content": "Be brief."}]

    async def advise(self, patient):
        self.history.append({"role": "user", "content": patient.diagnosis})
        chunks = await self.llm.chat.completions.create(model="m", messages=self.history, stream=True)  # expect: third-party-transfer
        async for chunk in chunks:
            print(chunk.choices[0].delta.content)


def summarise(user):
    reply = client.responses.create(model="m", input=f"Write to {user.email}")  # expect: third-party-transfer
    print(reply.output_text)
    client.responses.create(model="m", input=f"Greet {user.first_name}", user=str(user.id))
    client.with_options(timeout=5).embeddings.create(model="m", input=[user.ssn])  # expect: third-party-transfer
    options = {"model": "m", "messages": [{"role": "user", "content": user.phone}]}
    openai.chat.completions.create(**options)  # expect: third-party-transfer
    AzureOpenAI().chat.completions.create(**options)  # expect: third-party-transfer
    with OpenAI() as scoped, scoped.responses.stream(model="m", input=user.email) as events:  # expect: third-party-transfer
        print(events.get_final_response())
