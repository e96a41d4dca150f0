const http = require("node:http");
const https = require("node:https");

exports.send = function (user, apiKey) {
  http.get(`http://api.example.org/?id=${user.id}`);
  http.get(`http://api.example.org/?to=${user.email}`); // expect: unencrypted-transmission
  http.get(`http://localhost/?to=${user.email}`);
  http.get({ hostname: "api.example.org", headers: { key: apiKey } }); // expect: unencrypted-transmission
  http.get({ hostname: "api.example.org", passphrase: user.passphrase });
  http.get({ port: 8080, headers: { key: apiKey } });

  const plain = http.request({ host: "api.example.org", method: "POST" }, (reply) => {
    console.log(reply.statusCode);
  });
  plain.setHeader("X-Key", apiKey); // expect: unencrypted-transmission
  plain.write(JSON.stringify({ id: user.id }));
  plain.write(JSON.stringify({ to: user.email })); // expect: unencrypted-transmission
  plain.on("error", (error) => console.error(error));
  plain.end(user.phone); // expect: unencrypted-transmission

  https.request("https://api.example.org", { method: "POST" }).end(user.email);
  const vendor = https.request({ hostname: "api.openai.com", headers: { key: apiKey } });
  vendor.end(user.email); // expect: third-party-transfer
};
