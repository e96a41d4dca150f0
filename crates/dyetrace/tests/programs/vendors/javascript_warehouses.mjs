import { BigQuery } from "@google-cloud/bigquery";
import snowflake from "snowflake-sdk";
import { DBSQLClient } from "@databricks/sql";

export function toBigquery(user) {
  new BigQuery().dataset("sales").table("buyers").insert([{ who: user.id }]);
  new BigQuery().dataset("sales").table("buyers").insert([{ who: user.email }]); // expect: third-party-transfer
}

export function toSnowflake(user, apiKey) {
  const warehouse = snowflake.createConnection({ password: apiKey });
  warehouse.execute({ sqlText: "insert into buyers values (?)", binds: [user.id] });
  warehouse.execute({ sqlText: "insert into buyers values (?)", binds: [user.email] }); // expect: third-party-transfer
}

export async function toDatabricks(user, apiKey) {
  const client = await new DBSQLClient().connect({ token: apiKey });
  const session = await client.openSession();
  session.executeStatement("insert into buyers values (?)", { ordinalParameters: [user.id] });
  session.executeStatement("insert into buyers values (?)", { ordinalParameters: [user.email] }); // expect: third-party-transfer
}
