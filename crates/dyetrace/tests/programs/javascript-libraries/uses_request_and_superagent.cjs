const request = require("request");
const superagent = require("superagent");

exports.withRequest = function (user) {
  request.post("http://api.example.org", { form: { id: user.id } });
  request.post("http://api.example.org", { form: { to: user.email } }); // expect: unencrypted-transmission
  request({ uri: "http://api.example.org", qs: { to: user.email } }); // expect: unencrypted-transmission
  request(`http://api.example.org/${user.email}`); // expect: unencrypted-transmission
  request.defaults({ baseUrl: "http://api.example.org" }).put("/", { json: user.email }); // expect: unencrypted-transmission
  request({ url: "https://api.example.org", body: user.email }, (error, reply, body) => {
    console.log(error, body);
  });
};

exports.withSuperagent = async function (user, apiKey) {
  superagent.post("http://api.example.org").send({ id: user.id });
  superagent.post("http://api.example.org").type("json").send({ to: user.email }); // expect: unencrypted-transmission
  superagent("GET", "http://api.example.org").set("X-Key", apiKey); // expect: unencrypted-transmission
  superagent.get("http://api.example.org").query({ to: user.email }); // expect: unencrypted-transmission
  superagent.post("https://api.openai.com/v1/responses").auth("ci", user.password);
  const reply = await superagent.post("https://api.example.org").send({ to: user.email });
  console.log(reply.body);
};
