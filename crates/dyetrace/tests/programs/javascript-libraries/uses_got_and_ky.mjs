import got from "got";
import ky from "ky";

export async function send(user) {
  const viaGot = got.extend({ prefixUrl: "http://api.example.org" });
  const viaKy = ky.create({ prefixUrl: "http://api.example.org" });
  await got.post("http://api.example.org", { json: { id: user.id }, context: { to: user.email } });
  await got.post("http://api.example.org", { json: { to: user.email } }); // expect: unencrypted-transmission
  await got("http://api.example.org", { searchParams: { to: user.email } }); // expect: unencrypted-transmission
  await got({ url: "http://api.example.org", form: { to: user.email } }); // expect: unencrypted-transmission
  await viaGot.put("users", { body: user.email }); // expect: unencrypted-transmission
  await viaGot.extend({ retry: { limit: 1 } }).get(`users/${user.email}`); // expect: unencrypted-transmission
  await viaKy.post("users", { json: { id: user.id } });
  await viaKy.post("users", { json: { to: user.email } }); // expect: unencrypted-transmission
  console.log(await ky.post("https://api.example.org", { json: { to: user.email } }).json());
}
