const winston = require("winston");

const output = winston.createLogger({ transports: [new winston.transports.Console()] });

exports.signIn = function (user, level) {
  output.info("signed in", { id: user.id });
  output.info("signed in", { contact: user.email }); // expect: pii-in-logs
  output.log({ level: "info", message: user.email }); // expect: pii-in-logs
  output[level](user.email); // expect: pii-in-logs
  winston.error(user.password); // expect: pii-in-logs
  winston.loggers.get("audit").warn(user.phone); // expect: pii-in-logs

  const scoped = output.child({ contact: user.email }); // expect: pii-in-logs
  scoped.info("bound once, reported once");
  scoped.verbose(user.phone); // expect: pii-in-logs
};

exports.make = function (user, config) {
  winston.createLogger({ transports: [new winston.transports.Http({ auth: config.password })] });
  winston.createLogger({ defaultMeta: { contact: user.email } }); // expect: pii-in-logs
};
