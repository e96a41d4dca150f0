import axios, { type AxiosInstance } from "axios";

export async function send(id: number, email: string, password: string) {
  const plain = axios.create({ baseURL: "http://api.example.org" });
  const secure = axios.create({ baseURL: "https://api.example.org" });
  await axios.post("http://api.example.org/users", { id });
  await axios.post("http://api.example.org/users", { email }); // expect: unencrypted-transmission
  await axios.get("http://api.example.org/users", { params: { email } }); // expect: unencrypted-transmission
  await axios.get("http://api.example.org/", { proxy: { auth: { password } } });
  await axios({ url: "http://api.example.org/users", data: { email } }); // expect: unencrypted-transmission
  await axios({ baseURL: "http://api.example.org", url: "/users", data: { email } }); // expect: unencrypted-transmission
  await axios(`http://api.example.org/users/${email}`); // expect: unencrypted-transmission
  await plain.put("/users", { email }); // expect: unencrypted-transmission
  await plain({ url: "/users", data: { email } }); // expect: unencrypted-transmission
  await plain.post("https://api.example.org/users", { email });
  const reply = await secure.post("/users", { email });
  console.log(reply.status, reply.data);
}

export async function authenticate(apiKey: string, password: string) {
  const keyed = axios.create({ baseURL: "http://api.example.org", headers: { key: apiKey } });
  await keyed.get("/status"); // expect: unencrypted-transmission
  const later = axios.create({ baseURL: "http://api.example.org" });
  await later.get("/status");
  later.defaults.headers.common.Authorization = apiKey;
  await later.get("/status"); // expect: unencrypted-transmission
  await axios.get("https://sentry.io/api/0/", { auth: { username: "ci", password } });
  await axios.post("https://sentry.io/api/0/", { password }); // expect: third-party-transfer
}

export class Directory {
  private readonly api: AxiosInstance;

  constructor() {
    this.api = axios.create({ timeout: 1000 });
  }

  add(email: string) {
    return this.api.post("http://directory.example.org", { email }); // expect: unencrypted-transmission
  }
}
