const apply = (callee, value) => callee(value);
const compose = (outer, inner) => (value) => outer(inner(value));
const same = (value) => value;
const count = (value) => value.length;

export function helpers(user) {
  console.log(apply(count, user.email));
  console.log(apply(same, user.email)); // expect: pii-in-logs
  console.log(compose(same, count)(user.email));
  console.log(compose(same, same)(user.email)); // expect: pii-in-logs
}

function makeCell() {
  let held = "";
  return {
    put(value) {
      held = value;
    },
    take: () => held,
  };
}

export function cells(user) {
  const [full, empty] = [makeCell(), makeCell()];
  full.put(user.email);
  console.log(empty.take());
  console.log(full.take()); // expect: pii-in-logs
}

const handlers = {
  loud: (value) => console.log(value), // expect: pii-in-logs
  quiet: (value) => console.log(value),
};

export function table(user) {
  handlers.loud(user.email);
  handlers["quiet"](user.id);
}
