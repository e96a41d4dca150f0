import re

import asyncpg
import pandas
import psycopg2
import pymysql
from flask import request
from psycopg2 import sql
from sqlalchemy import create_engine, select, text
from sqlalchemy.orm import Session

from .tables import Ferry

COLUMNS = {"name": "name", "seats": "seat_count"}


def drivers():
    port = request.args["port"]
    cursor = psycopg2.connect("").cursor()
    cursor.execute("SELECT * FROM ferries WHERE port = '%s'" % port)  # expect: sql-injection
    cursor.execute("SELECT * FROM ferries WHERE port = %s", (port,))
    cursor.execute(sql.SQL("SELECT * FROM " + port))  # expect: sql-injection
    cursor.execute(sql.SQL("SELECT * FROM {}").format(sql.Identifier(port)))
    pymysql.connect().cursor().executemany("DELETE FROM {}".format(port), [])  # expect: sql-injection
    pandas.read_sql(f"SELECT * FROM {port}", None)  # expect: sql-injection
    pandas.read_sql("SELECT * FROM ferries WHERE port = ?", None, params=[port])


async def asynchronous():
    connection = await asyncpg.connect()
    await connection.fetch("SELECT * FROM " + request.args["port"])  # expect: sql-injection
    await connection.fetch("SELECT * FROM ferries WHERE port = $1", request.args["port"])


def alchemy(session: Session):
    port = request.args["port"]
    session.query(Ferry).filter(text(f"port = '{port}'"))  # expect: sql-injection
    session.query(Ferry).filter(Ferry.port.like(port))
    session.execute(select(Ferry).where(Ferry.port.like(port)).order_by(Ferry.name))
    session.execute(text("SELECT * FROM ferries WHERE port = :port").bindparams(port=port))
    with create_engine("").connect() as connection:
        connection.exec_driver_sql("SELECT * FROM " + port)  # expect: sql-injection


def validated(cursor):
    column = request.args["column"]
    cursor.execute(f"SELECT * FROM ferries LIMIT {int(request.args['count'])}")
    cursor.execute(f"SELECT {COLUMNS[column]} FROM ferries")
    cursor.execute(f"SELECT {COLUMNS.get(column, 'name')} FROM ferries")
    cursor.execute("SELECT " + re.sub(r"[^a-z_]", "", column) + " FROM ferries")
    cursor.execute("SELECT " + re.sub(r";", "", column) + " FROM ferries")  # expect: sql-injection
    if column.isdigit():
        cursor.execute(f"SELECT * FROM ferries LIMIT {column}")
    if re.match(r"\w+", column):
        cursor.execute(f"SELECT {column} FROM ferries")  # expect: sql-injection
    if not re.fullmatch(r"\w+", column):
        raise ValueError
    cursor.execute(f"SELECT {column} FROM ferries")
