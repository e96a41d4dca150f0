import { BaseEntity, DataSource, Repository } from "typeorm";

class Member {
  id: number;
  nickname: string;
  ssn: string;
}

class Visit extends BaseEntity {
  notes: string;
}

export class Members {
  constructor(
    private readonly members: Repository<Member>,
    private readonly source: DataSource,
  ) {}

  async add(id: number, ssn: string) {
    const draft = this.members.create({ ssn });
    await this.members.save(draft); // expect: unsanitized-storage
    await this.members.update({ ssn }, { nickname: "none" });
    await this.members.update(id, { ssn }); // expect: unsanitized-storage
    await this.source.getRepository(Member).insert({ ssn }); // expect: unsanitized-storage
    await this.source.manager.update(Member, { ssn }, { nickname: "none" });
    await this.source.transaction((unit) => unit.save(Member, { ssn })); // expect: unsanitized-storage
    await this.members.createQueryBuilder().update().set({ ssn }).execute(); // expect: unsanitized-storage
    await this.members.createQueryBuilder().where("ssn = :ssn", { ssn }).getOne();
    console.log(await this.members.findOneBy({ ssn })); // expect-low: pii-in-logs
  }

  async rename(member: Member, nickname: string) {
    member.nickname = nickname;
    await this.members.save(member);
  }
}

export async function record(diagnosis: string) {
  const visit = new Visit();
  visit.notes = diagnosis;
  await visit.save(); // expect: unsanitized-storage
}
