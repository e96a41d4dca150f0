export function arrays(user) {
  const list = [user.id];
  list.push(user.email);
  console.log(list[0], list.length, list.includes("a"));
  console.log(list.filter(Boolean).join()); // expect: pii-in-logs
  console.log(list.map((value) => value.length));
  console.log(list.reduce((all, value) => all + value, "")); // expect: pii-in-logs
  list.pop();
  console.log(list);
}

export function maps(user) {
  const table = new Map();
  table.set("contact", user.email).set("id", user.id);
  console.log(table.get("id"), table.size, [...table.keys()]);
  for (const [key, value] of table) {
    console.log(key);
    console.log(value); // expect: pii-in-logs
  }
  console.log(new Set([user.email])); // expect: pii-in-logs
}

export function objects(user) {
  const fields = Object.assign({}, { contact: user.email }, { id: user.id });
  console.log(Object.keys(fields), fields.id);
  console.log(Object.values(fields)); // expect: pii-in-logs
  Object.entries(fields).forEach(([key, value]) => {
    console.log(key);
    console.log(value); // expect: pii-in-logs
  });
  console.log(JSON.stringify(fields)); // expect: pii-in-logs
  console.log(structuredClone(fields).id);
}

function withoutHome(text, settings) {
  console.log(text.replace("~", settings.home));
}

export function text(user) {
  console.log(user.email.slice(-4), user.email.endsWith(".org"));
  console.log(user.email.split("@")[0].trim()); // expect: pii-in-logs
  withoutHome("~/a", { home: "/home", contact: user.email });
}

export function objectsAsText(user) {
  const fields = { contact: user.email };
  console.log(`${fields}`, "got " + fields, String(fields));
  console.log(`${[user.email]}`); // expect: pii-in-logs
}
