const fs = require("node:fs");
const { open, writeFile } = require("node:fs/promises");
const { promisify } = require("node:util");
const extra = require("fs-extra");

exports.save = async function (user) {
  fs.writeFileSync(`/data/${user.email}`, String(user.id));
  fs.writeFileSync("users.txt", user.email); // expect: unsanitized-storage
  fs.appendFile("users.txt", user.email, (error) => console.error(error)); // expect: unsanitized-storage
  await writeFile("users.json", JSON.stringify({ to: user.email })); // expect: unsanitized-storage
  await fs.promises.appendFile("users.txt", user.phone); // expect: unsanitized-storage
  await promisify(fs.writeFile)("users.txt", user.phone); // expect: unsanitized-storage
  await extra.outputJson("users.json", { to: user.email }); // expect: unsanitized-storage
  fs.writeSync(fs.openSync("users.txt", "w"), user.email); // expect: unsanitized-storage

  const stream = fs.createWriteStream("users.txt");
  stream.write(user.id);
  stream.end(user.email); // expect: unsanitized-storage
  const handle = await open("users.txt", "w");
  await handle.writeFile(user.email); // expect: unsanitized-storage
};

exports.load = function (user) {
  console.log(fs.readFileSync(`/data/${user.email}`, "utf8")); // expect-low: pii-in-logs
  console.log(fs.existsSync(`/data/${user.email}`));
  const privateKey = fs.readFileSync("server.key");
  console.log(privateKey); // expect: pii-in-logs
  fs.readFile("notes.txt", (error, notes) => {
    console.log(notes); // expect-low: pii-in-logs
  });
};
