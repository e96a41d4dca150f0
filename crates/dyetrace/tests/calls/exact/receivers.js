function red() {}
function blue() {}

function same(value) {
  return value;
}
function actionOf(holder) {
  return holder.action;
}
function own() {
  return this.action;
}
const retry = function again(action, times) {
  return times ? again(action, times - 1) : () => action;
};

const first = { action: red, other: blue, own };
const second = { action: blue, own };

same(red)(); // calls: same red
same(blue)(); // calls: same blue
actionOf(first)(); // calls: actionOf red
actionOf(second)(); // calls: actionOf blue
first.own()(); // calls: own red
second.own()(); // calls: own blue
first["own"]()(); // calls: own red
first.own.call(second)(); // calls: own blue
own.apply(first, [])(); // calls: own red
own.bind(second)()(); // calls: own blue
[red, blue][1](); // calls: blue
[red].map(same)[0](); // calls: same red
Promise.resolve(blue).then(same); // calls: same
[].push(red); // calls:
require("vendor").send({ retries: 2, hooks: { done: blue } }); // calls: blue
const found = retry(red, 2)();
found(); // calls: red
