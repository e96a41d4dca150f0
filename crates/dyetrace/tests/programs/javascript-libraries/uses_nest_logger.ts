import { Injectable, Logger, type LoggerService } from "@nestjs/common";

@Injectable()
export class Accounts {
  private readonly journal = new Logger(Accounts.name);

  constructor(private readonly audit: LoggerService) {}

  open(id: number, email: string) {
    this.journal.log(`opened ${id}`);
    this.journal.log(`opened ${email}`); // expect: pii-in-logs
    this.audit.warn(email); // expect: pii-in-logs
    Logger.error(email); // expect: pii-in-logs
  }
}
