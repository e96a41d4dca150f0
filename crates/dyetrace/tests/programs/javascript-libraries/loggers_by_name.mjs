export class Mailer {
  #logger;

  constructor(options) {
    this.log = options.log;
    this.#logger = options.logger;
  }

  send(user) {
    this.log.info(user.id);
    this.log.info(user.email); // expect: pii-in-logs
    this.#logger.warn(user.email); // expect: pii-in-logs
    this.log.child({ id: user.id }).debug(user.email); // expect: pii-in-logs
  }
}

export function notify(user, auditLogger, dialog, level) {
  auditLogger.error(user.phone); // expect: pii-in-logs
  auditLogger[level](user.phone); // expect: pii-in-logs
  dialog.info(user.phone);
}

export function collect(user) {
  const log = [];
  log.push(user.email);
  return log;
}
