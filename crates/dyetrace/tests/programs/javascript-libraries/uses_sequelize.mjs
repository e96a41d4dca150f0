import { DataTypes, Model, Sequelize } from "sequelize";

const link = new Sequelize("sqlite::memory:");
const Patient = link.define("Patient", { number: DataTypes.STRING });

class Account extends Model {}

export async function save(form) {
  await Patient.create({ email: form.email });
  await Patient.create({ number: form.ssn }); // expect: unsanitized-storage
  await Account.bulkCreate([{ number: form.ssn }]); // expect: unsanitized-storage
  await Account.update({ active: true }, { where: { number: form.ssn } });
  await Account.update({ number: form.ssn }, { where: { id: form.id } }); // expect: unsanitized-storage
  await Account.findOrCreate({ where: { id: form.id }, defaults: { number: form.ssn } }); // expect: unsanitized-storage
  await link.query("UPDATE a SET n = ?", { replacements: [form.ssn] }); // expect: unsanitized-storage

  const found = await Patient.findOne({ where: { number: form.ssn } });
  console.log(found); // expect-low: pii-in-logs
  await found.save();
  found.number = form.ssn;
  await found.save(); // expect: unsanitized-storage
  await Patient.build({ number: form.ssn }).save(); // expect: unsanitized-storage
  await new Account({ number: form.ssn }).save(); // expect: unsanitized-storage
}
