import snowflake.connector
from databricks import sql
from google.cloud import bigquery


def to_bigquery(user):
    bigquery.Client().insert_rows_json("sales.buyers", [{"who": user.id}])
    bigquery.Client().insert_rows_json("sales.buyers", [{"who": user.email}])  # expect: third-party-transfer


def to_snowflake(user, api_key):
    cursor = snowflake.connector.connect(password=api_key).cursor()
    cursor.execute("insert into buyers values (%s)", [user.id])
    cursor.execute("insert into buyers values (%s)", [user.email])  # expect: third-party-transfer


def to_databricks(user, api_key):
    cursor = sql.connect("", "", access_token=api_key).cursor()
    cursor.execute("insert into buyers values (?)", [user.id])
    cursor.execute("insert into buyers values (?)", [user.email])  # expect: third-party-transfer
