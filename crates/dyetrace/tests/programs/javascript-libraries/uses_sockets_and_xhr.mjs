import Socket from "ws";

export function post(user) {
  const plain = new XMLHttpRequest();
  plain.open("POST", "http://api.example.org/users");
  plain.setRequestHeader("X-Key", user.apiKey); // expect: unencrypted-transmission
  plain.send(user.email); // expect: unencrypted-transmission

  const secure = new XMLHttpRequest();
  secure.open("POST", "https://api.example.org/users");
  secure.send(user.email);
}

export function chat(user) {
  const plain = new WebSocket("ws://chat.example.org");
  plain.send(user.id);
  plain.send(user.email); // expect: unencrypted-transmission
  plain.addEventListener("open", () => plain.send(user.phone)); // expect: unencrypted-transmission
  new WebSocket("wss://chat.example.org").send(user.email);
  new Socket("ws://chat.example.org", { headers: { key: user.apiKey } }); // expect: unencrypted-transmission
}
