import sqlite3
from contextlib import closing

import asyncpg
import psycopg
from psycopg import sql
from psycopg2.extras import execute_values

ADD = """
    INSERT INTO people (id, ssn)
    VALUES (?, ?)
"""


class People:
    def __init__(self, path):
        self.db = sqlite3.connect(path)

    def add(self, user):
        with self.db:
            self.db.execute(ADD, (user.id, user.ssn))  # expect: unsanitized-storage
            self.db.execute("INSERT INTO contacts VALUES (?)", (user.email,))

    def add_all(self, users):
        with closing(self.db.cursor()) as cursor:
            cursor.executemany(ADD, [(user.id, user.ssn) for user in users])  # expect: unsanitized-storage

    def find(self, user):
        print(self.db.execute("SELECT id FROM people WHERE ssn = ?", (user.ssn,)).fetchone())
        for row in self.db.execute("SELECT id FROM people WHERE ssn = ?", (user.ssn,)):
            print(row)
        self.db.execute("DELETE FROM people WHERE ssn = ?", (user.ssn,))

    def counts(self, user):
        cursor = self.db.execute(ADD, (user.id, user.ssn))  # expect: unsanitized-storage
        print(cursor.lastrowid, cursor.rowcount)


def postgres(user, password):
    with psycopg.connect(host="db", password=password) as connection, connection.cursor() as cursor:
        cursor.execute("update people set ssn = %(n)s", {"n": user.ssn})  # expect: unsanitized-storage
        cursor.execute(f"UPDATE people SET ssn = '{user.ssn}'")  # expect: unsanitized-storage
        cursor.execute(query="INSERT INTO people VALUES (%s)", params=[user.ssn])  # expect: unsanitized-storage
        statement = sql.SQL("INSERT INTO {} VALUES (%s)").format(sql.Identifier("people"))
        cursor.execute(statement, [user.ssn])  # expect: unsanitized-storage
        execute_values(cursor, "INSERT INTO people VALUES %s", [(user.ssn,)])  # expect: unsanitized-storage
        with cursor.copy("COPY people (ssn) FROM STDIN") as copy:
            copy.write_row((user.ssn,))  # expect: unsanitized-storage
        cursor.execute("SELECT count(*) FROM people")
        print(cursor.fetchone(), cursor.rowcount)
        for row in cursor:
            print(row)


async def pooled(user, pool: asyncpg.Pool):
    async with pool.acquire() as connection:
        await connection.execute("INSERT INTO people VALUES ($1)", user.ssn)  # expect: unsanitized-storage
        print(await connection.fetch("SELECT id FROM people WHERE ssn = $1", user.ssn))
