import { Prisma, PrismaClient } from "@prisma/client";
import Sqlite from "better-sqlite3";
import makeKnex from "knex";
import mysql from "mysql2";
import { Pool } from "pg";
import { Sequelize } from "sequelize";
import { Repository } from "typeorm";

const [pool, connection, file] = [new Pool(), mysql.createConnection({}), new Sqlite("trams.db")];
const builder = makeKnex({});
const orm = new Sequelize("");
const client = new PrismaClient();

export async function drivers(req, db) {
  const { stop } = req.query;
  pool.query(`SELECT * FROM trams WHERE stop = '${stop}'`); // expect: sql-injection
  pool.query({ text: "SELECT * FROM " + stop }); // expect: sql-injection
  connection.execute("SELECT * FROM " + stop); // expect: sql-injection
  file.prepare(`SELECT * FROM ${stop}`).all(); // expect: sql-injection
  db.get(`SELECT * FROM ${stop}`); // expect: sql-injection

  pool.query("SELECT * FROM trams WHERE stop = $1", [stop]);
  pool.query({ text: "SELECT * FROM trams WHERE stop = $1", values: [stop] });
  connection.query("SELECT * FROM trams WHERE stop = " + connection.escape(stop));
  file.prepare("SELECT * FROM trams WHERE stop = ?").all(stop);
  db.get(`stops:${stop}`);
}

export async function builders(req, trams: Repository<object>) {
  const { stop } = req.query;
  builder.raw(`SELECT * FROM ${stop}`); // expect: sql-injection
  builder("trams").whereRaw(`stop = '${stop}'`); // expect: sql-injection
  orm.query(`SELECT * FROM ${stop}`); // expect: sql-injection
  Sequelize.literal(stop); // expect: sql-injection
  trams.createQueryBuilder("t").where(`t.stop = '${stop}'`); // expect: sql-injection
  client.$queryRawUnsafe(`SELECT * FROM ${stop}`); // expect: sql-injection
  Prisma.raw(stop); // expect: sql-injection

  builder("trams").where({ stop }).whereRaw("stop = ?", [stop]);
  orm.query("SELECT * FROM trams WHERE stop = :stop", { replacements: { stop } });
  trams.createQueryBuilder("t").where("t.stop = :stop", { stop });
  client.$queryRaw`SELECT * FROM trams WHERE stop = ${stop}`;
}

export function validated(req) {
  const { column } = req.query;
  pool.query(`SELECT * FROM trams LIMIT ${parseInt(column, 10)}`);
  pool.query(`SELECT * FROM trams LIMIT ${+column}`);
  if (/\w+/.test(column)) pool.query(`SELECT ${column} FROM trams`); // expect: sql-injection
  if (!/^\w+$/.test(column)) throw new Error("not a column");
  pool.query(`SELECT ${column} FROM trams`);
}

export function untyped(req, conn, store) {
  conn.query(req.body.statement); // expect: sql-injection
  store.query("SELECT * FROM " + req.body.table); // expect: sql-injection
  store.query(req.body.words); // expect-low: sql-injection
}
