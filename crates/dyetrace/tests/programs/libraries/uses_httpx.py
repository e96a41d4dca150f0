import httpx

plain = httpx.Client(base_url="http://crm.example.org")
secure = httpx.Client(base_url="https://crm.example.org")


class Directory:
    def __init__(self):
        self._client = httpx.AsyncClient(base_url="http://directory.example.org", timeout=5)

    async def find(self, user):
        reply = await self._client.get("/people", params={"q": user.email})  # expect: unencrypted-transmission
        print(reply.raise_for_status().json())
        await self._client.get(f"/people/{user.id}")

    async def upload(self, user):
        async with self._client.stream("POST", "/people", content=user.ssn) as reply:  # expect: unencrypted-transmission
            async for line in reply.aiter_lines():
                print(line)


class Billing(httpx.Client):
    def __init__(self):
        super().__init__(base_url="http://billing.example.org")

    def charge(self, customer):
        self.post("/charges", json={"card": customer.card_number})  # expect: unencrypted-transmission


def clients(user):
    Billing().charge(user)
    plain.post("/people", json={"who": user.email})  # expect: unencrypted-transmission
    secure.post("/people", json={"who": user.email})  # expect-low: third-party-transfer
    httpx.put(httpx.URL("http://crm.example.org/people"), data={"who": user.email})  # expect: unencrypted-transmission
    plain.send(plain.build_request("POST", "/people", json=[user.email]))  # expect: unencrypted-transmission
    secure.send(httpx.Request("POST", "http://crm.example.org", json=[user.email]))  # expect: unencrypted-transmission


async def scoped(user, api_key):
    async with httpx.AsyncClient() as client:
        await client.post("http://crm.example.org", json=[user.phone])  # expect: unencrypted-transmission
        await client.post("http://crm.example.org", json=[user.id])
    with httpx.Client(headers={"X-Key": api_key}) as client:
        client.get("http://crm.example.org")  # expect: unencrypted-transmission
        client.get("https://api.openai.com/v1/models")


def later_header(api_key):
    client = httpx.Client()
    client.headers["X-Key"] = api_key
    client.get("http://crm.example.org")  # expect: unencrypted-transmission
