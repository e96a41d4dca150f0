import { PrismaClient } from "@prisma/client";

const client = new PrismaClient();

export async function save(id: number, email: string, ssn: string) {
  await client.user.create({ data: { email } });
  await client.user.create({ data: { ssn } }); // expect: unsanitized-storage
  await client.user.update({ where: { ssn }, data: { active: true } });
  await client.user.updateMany({ where: { id }, data: { ssn } }); // expect: unsanitized-storage
  await client.user.upsert({ where: { id }, create: { ssn }, update: {} }); // expect: unsanitized-storage
  await client.$executeRaw`UPDATE users SET ssn = ${ssn}`; // expect: unsanitized-storage
  await client.$queryRaw`SELECT id FROM users WHERE ssn = ${ssn}`;
  await client.$transaction(async (unit) => {
    await unit.user.create({ data: { ssn } }); // expect: unsanitized-storage
  });
  console.log(await client.user.findUnique({ where: { ssn } })); // expect-low: pii-in-logs
  console.log(await client.user.count({ where: { ssn } }));
}

class Store extends PrismaClient {}

export class Patients {
  constructor(private readonly store: Store) {}

  admit(diagnosis: string) {
    return this.store.patient.create({ data: { diagnosis } }); // expect: unsanitized-storage
  }
}
