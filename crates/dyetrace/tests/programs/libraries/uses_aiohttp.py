import aiohttp
from aiohttp import ClientSession

CRM = "http://crm.example.org"


class Client:
    async def __aenter__(self):
        self.session = ClientSession(CRM)
        return self

    async def __aexit__(self, *details):
        await self.session.close()

    async def add(self, user):
        async with self.session.post("/people", json={"who": user.email}) as reply:  # expect: unencrypted-transmission
            print(reply.status, await reply.json())


async def enrol(user):
    async with Client() as client:
        await client.add(user)


async def requests(user, session: ClientSession):
    await session.get(CRM, params={"q": user.email})  # expect: unencrypted-transmission
    await session.get(CRM, params={"q": user.id})
    await session.get(CRM, auth=aiohttp.BasicAuth("robot", user.password))  # expect: unencrypted-transmission
    async with aiohttp.request("POST", CRM, data=user.ssn):  # expect: unencrypted-transmission
        pass


async def forms(user):
    form = aiohttp.FormData()
    form.add_field("who", user.email)
    async with aiohttp.ClientSession() as session:
        await session.post(CRM, data=form)  # expect: unencrypted-transmission


async def sockets(user):
    async with ClientSession() as session, session.ws_connect("ws://chat.example.org") as socket:
        await socket.send_json({"who": user.email})  # expect: unencrypted-transmission
        await socket.send_str("ping")
