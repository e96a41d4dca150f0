const store = require("knex")({ client: "pg" });

exports.save = async function (user) {
  await store("users").insert({ email: user.email });
  await store("users").insert({ number: user.ssn }); // expect: unsanitized-storage
  await store.insert({ number: user.ssn }).into("users"); // expect: unsanitized-storage
  await store("users").where({ ssn: user.ssn }).update({ active: true });
  await store("users").whereIn("id", [user.id]).update("ssn", user.ssn); // expect: unsanitized-storage
  await store.raw("UPDATE users SET ssn = ?", [user.ssn]); // expect: unsanitized-storage
  await store.transaction(async (unit) => {
    await unit("users").insert({ number: user.ssn }); // expect: unsanitized-storage
  });
  console.log(await store("users").where({ ssn: user.ssn }).first()); // expect-low: pii-in-logs
};
