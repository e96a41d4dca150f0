const bunyan = require("bunyan");
const debug = require("debug")("shop");
const loglevel = require("loglevel");
const log4js = require("log4js");
const npmlog = require("npmlog");
const { log: events, output } = require("proc-log");
const { consola, createConsola } = require("consola");

function withBunyan(user, config) {
  const records = bunyan.createLogger({ name: "shop", streams: [{ secret: config.secret }] });
  records.info({ id: user.id }, "seen");
  records.info({ contact: user.email }, "seen"); // expect: pii-in-logs
  records.child({ id: user.id }).warn(user.phone); // expect: pii-in-logs
  bunyan.createLogger({ name: "shop", contact: user.email }); // expect: pii-in-logs
}

function withDebug(user) {
  debug("user %d", user.id);
  debug("user %s", user.email); // expect: pii-in-logs
  debug.extend("auth")("password %s", user.password); // expect: pii-in-logs
}

function withOthers(user) {
  loglevel.setLevel(user.level);
  loglevel.warn(user.email); // expect: pii-in-logs
  loglevel.getLogger("cart").debug(user.email); // expect: pii-in-logs
  log4js.getLogger("cart").info(user.id);
  log4js.getLogger("cart").mark(user.email); // expect: pii-in-logs
  log4js.getLogger().addContext("contact", user.email); // expect: pii-in-logs
  npmlog.silly("auth", user.password); // expect: pii-in-logs
  events.verbose("auth", user.password); // expect: pii-in-logs
  output.standard(user.email); // expect: pii-in-logs
  consola.success(user.email); // expect: pii-in-logs
  createConsola().withTag("cart").box(user.email); // expect: pii-in-logs
}

module.exports = { withBunyan, withDebug, withOthers };
