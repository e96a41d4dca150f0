export function objects(user) {
  const { a, b: renamed, c = "none", ...others } = { a: user.email, b: user.id, d: 1 };
  console.log(renamed, c, others);
  console.log(a); // expect: pii-in-logs
  const { missing = user.email } = {};
  console.log(missing); // expect: pii-in-logs
}

export function arrays(user) {
  let [first, second, ...tail] = [user.id, user.email, 3];
  console.log(first, tail);
  [first, second] = [second, first];
  console.log(second);
  console.log(first); // expect: pii-in-logs
}

function describe({ inner: { value } }, ...extra) {
  console.log(value); // expect: pii-in-logs
  console.log(extra);
}

export function parameters(user) {
  describe({ inner: { value: user.email }, other: user.email }, user.id);
}

export function spread(user) {
  const full = { contact: user.email, id: user.id };
  console.log({ ...full, contact: "removed" });
  console.log({ ...full, id: 0 }); // expect: pii-in-logs
  console.log([...[user.id], 1]);
  console.log(Math.max(...[1, 2]), [0, ...[user.email]]); // expect: pii-in-logs
  delete full.contact;
  console.log(full);
}

export function chains(user) {
  const box = { inner: { value: user.email, id: user.id } };
  console.log(box?.inner?.id, box && box.inner && box.inner.id);
  console.log(box?.inner?.value ?? "none"); // expect: pii-in-logs
  console.log(user.email && "has one", typeof user.email, user.email.length);
}

function tag(parts, ...values) {
  return parts[0] + values[0];
}

export function templates(user) {
  console.log(tag`id ${user.id} ${user.email}`);
  console.log(tag`to ${user.email}`); // expect: pii-in-logs
}
