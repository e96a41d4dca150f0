function double(value) {
  return value * 2;
}
function negate(value) {
  return -value;
}
function square(value) {
  return value * value;
}
function add(left, right) {
  return left + right;
}

function compose(...steps) {
  return function composed(start) {
    return steps.reduce(
      (value, step) => step(value),
      start,
    );
  };
}

function once(action) {
  let pending = action;
  return function guarded() {
    const result = pending.apply(this, arguments);
    pending = negate;
    return result;
  };
}

function run({ before = double, after, ...others }, [first, second = square]) {
  others.extra(1);
  return after(second(first(before(1))));
}

function greet(decorate) {
  return decorate(this.name());
}

function* handlers() {
  yield double;
  yield* [negate, square];
}

function tag(parts, format) {
  return format(parts.length);
}

const person = {
  name() {
    return 1;
  },
};

compose(double, negate)(3);
const guarded = once(square);
guarded(2);
guarded(2);
run({ after: negate, extra: square }, [double]);
greet.call(person, double);
greet.apply(person, [negate]);
greet.bind(person, square)();
add.bind(null, 1)(2);
for (const handler of handlers()) {
  handler(1);
}
tag`size ${double}`;
[1, 2].map(square).filter(double).sort(add);
const table = new Map([["double", double]]).set("negate", negate);
table.get("negate")(1);
table.forEach(
  (action) => action(1),
);
const actions = { ...{ double }, square };
for (const key of Object.keys(actions)) {
  actions[key](1);
}
for (const [, action] of Object.entries(actions)) {
  action?.(1);
}
(actions.missing ?? negate)(1);
