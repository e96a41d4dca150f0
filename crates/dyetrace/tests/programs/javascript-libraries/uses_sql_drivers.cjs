const { Pool } = require("pg");
const mysql = require("mysql2/promise");
const sqlite3 = require("sqlite3").verbose();
const BetterSqlite = require("better-sqlite3");
const { DatabaseSync } = require("node:sqlite");

const pool = new Pool({ password: process.env.DB_PASSWORD });

exports.withPostgres = async function (user, statement) {
  await pool.query("INSERT INTO users VALUES ($1)", [user.email]);
  await pool.query("INSERT INTO users VALUES ($1)", [user.ssn]); // expect: unsanitized-storage
  await pool.query({ text: "UPDATE users SET ssn = $1", values: [user.ssn] }); // expect: unsanitized-storage
  await pool.query(statement, [user.ssn]); // expect-low: unsanitized-storage
  const client = await pool.connect();
  await client.query(`insert into users values ('${user.ssn}')`); // expect: unsanitized-storage
  const { rows } = await client.query("SELECT id FROM users WHERE ssn = $1", [user.ssn]);
  console.log(rows); // expect-low: pii-in-logs
  console.log(pool);
};

exports.withMysql = async function (user) {
  const link = await mysql.createPool({ host: "db" }).getConnection();
  await link.execute("SELECT id FROM users WHERE password = ?", [user.password]);
  await link.execute("UPDATE users SET password = ?", [user.password]); // expect: unsanitized-storage
  await link.query({ sql: "INSERT INTO users SET ?" }, { number: user.ssn }); // expect: unsanitized-storage
};

exports.withSqlite = function (user) {
  const classic = new sqlite3.Database("shop.db");
  classic.run("INSERT INTO users VALUES (?)", user.ssn); // expect: unsanitized-storage
  classic.get("SELECT id FROM users WHERE ssn = ?", user.ssn, (error, row) => {
    console.log(row); // expect-low: pii-in-logs
  });
  const better = new BetterSqlite("shop.db");
  better.prepare("SELECT id FROM users WHERE ssn = ?").get(user.ssn);
  better.prepare("INSERT INTO users VALUES (?)").run(user.ssn); // expect: unsanitized-storage
  new DatabaseSync("shop.db").prepare("UPDATE users SET ssn = ?").run(user.ssn); // expect: unsanitized-storage
};

exports.withAnyDriver = function (user, link, db, command) {
  link.query("INSERT INTO users VALUES (?)", [user.ssn]); // expect: unsanitized-storage
  link.query("SELECT id FROM users WHERE ssn = ?", [user.ssn]);
  db.run("INSERT INTO users VALUES (?)", [user.ssn]); // expect: unsanitized-storage
  command.execute({ number: user.ssn });
};
