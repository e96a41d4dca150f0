const { EventEmitter } = require("node:events");

function save(record) {
  return record;
}
function audit(record) {
  return record;
}

class Pipeline {
  constructor() {
    this.layers = [];
  }
  use(layer) {
    this.layers.push(layer);
    return this;
  }
  handle(request, index = 0) {
    const layer = this.layers[index];
    const next = () => this.handle(request, index + 1);
    return layer ? layer(request, next) : request.done();
  }
}

function logging(request, next) {
  return next();
}
function checking(request, next) {
  request.check(request);
  return next();
}

class Store extends EventEmitter {
  put(write) {
    this.emit("put", write);
  }
}

async function load() {
  return save;
}

function later(value) {
  return new Promise(
    (resolve) => resolve(value),
  );
}

async function main() {
  const write = await load();
  write(1);
  const [first] = await Promise.all([later(audit)]);
  first(1);
}

function onPut(write) {
  write(1);
}
function onLoaded(write) {
  return write(2);
}
function onFailed(error) {
  error.recover(3);
}
function onTimer(write) {
  write(4);
}

new Pipeline().use(logging).use(checking).handle({ check: audit, done: save });
const store = new Store();
store.on("put", onPut);
store.put(audit);
main();
load().then(onLoaded);
Promise.reject({ recover: save }).catch(onFailed);
setTimeout(onTimer, 0, save);
