const mongoose = require("mongoose");
const { MongoClient } = require("mongodb");

const Patient = mongoose.model("Patient", new mongoose.Schema({ number: String }));

exports.withMongoose = async function (form) {
  await Patient.create({ email: form.email });
  await Patient.create({ number: form.ssn }); // expect: unsanitized-storage
  await new Patient({ number: form.ssn }).save(); // expect: unsanitized-storage
  await Patient.updateOne({ number: form.ssn }, { $set: { active: true } });
  await Patient.findByIdAndUpdate(form.id, { $set: { number: form.ssn } }); // expect: unsanitized-storage

  const found = await Patient.findOne({ number: form.ssn }).select("number").exec();
  console.log(found); // expect-low: pii-in-logs
  await found.save();
  found.number = form.ssn;
  await found.save(); // expect: unsanitized-storage
};

exports.withDriver = async function (form, people) {
  const patients = new MongoClient("mongodb://db").db("clinic").collection("patients");
  await patients.insertOne({ number: form.ssn }); // expect: unsanitized-storage
  await patients.deleteOne({ number: form.ssn });
  await patients.updateMany({}, { $set: { number: form.ssn } }); // expect: unsanitized-storage
  await people.insertOne({ number: form.ssn }); // expect: unsanitized-storage
  await people.updateOne({ number: form.ssn }, { $set: { active: true } });
};
