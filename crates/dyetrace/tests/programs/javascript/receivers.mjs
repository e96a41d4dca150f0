function pick(suffix) {
  return this.value + suffix;
}

export function explicit(user) {
  const [loaded, empty] = [{ value: user.email }, { value: "" }];
  console.log(pick.call(loaded, "!")); // expect: pii-in-logs
  console.log(pick.call(empty, "!"));
  console.log(pick.apply(empty, [user.email])); // expect: pii-in-logs
  console.log(pick.bind(loaded)("!")); // expect: pii-in-logs
  console.log(pick.bind(empty, "!")());
}

export function method(user) {
  const holder = {
    value: user.email,
    other: "",
    later() {
      return [1].map(() => this.value);
    },
    clean() {
      return this.other;
    },
  };
  console.log(holder.later()); // expect: pii-in-logs
  console.log(holder.clean());
}

function second() {
  return arguments[1];
}

function forwarded() {
  return second.apply(null, arguments);
}

export function implicitArguments(user) {
  console.log(second(user.email, "b"));
  console.log(forwarded("a", user.email)); // expect: pii-in-logs
}

export function boundLogger(user, level) {
  const say = console.log.bind(console);
  say(user.email); // expect: pii-in-logs
  console[level](user.email); // expect: pii-in-logs
}

export function heldFunction(user, send) {
  const options = { contact: user.email, send };
  console.log(options.send("ping"));
}
