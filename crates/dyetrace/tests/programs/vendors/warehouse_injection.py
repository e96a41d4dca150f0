import snowflake.connector
from flask import request


def report():
    cursor = snowflake.connector.connect().cursor()
    cursor.execute("select * from sales where town = %s", [request.args["town"]])
    cursor.execute("select * from " + request.args["table"])  # expect: sql-injection
