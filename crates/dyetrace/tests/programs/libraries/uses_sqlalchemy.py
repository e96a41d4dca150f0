import sqlalchemy as sa
from sqlalchemy import create_engine, insert, select, text, update
from sqlalchemy.ext.asyncio import AsyncSession
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, declarative_base, mapped_column, sessionmaker
from werkzeug.security import generate_password_hash

engine = create_engine("sqlite://")
SessionLocal = sessionmaker(bind=engine)
people = sa.Table("people", sa.MetaData(), sa.Column("number", sa.String))
Legacy = declarative_base()


class Base(DeclarativeBase):
    pass


class Account(Base):
    __tablename__ = "accounts"
    id: Mapped[int] = mapped_column(primary_key=True)
    email: Mapped[str]
    password: Mapped[str]


class Note(Legacy):
    __tablename__ = "notes"
    id = sa.Column(sa.Integer, primary_key=True)
    body = sa.Column(sa.Text)


class Notes:
    def __init__(self, session: AsyncSession):
        self.session = session

    async def add(self, patient):
        self.session.add(Note(body=patient.diagnosis))  # expect: unsanitized-storage
        self.session.add_all([Note(body="seen")])
        await self.session.commit()


def register(email, password):
    with SessionLocal() as db:
        db.add(Account(email=email, password=password))  # expect: unsanitized-storage
        db.add(Account(email=email, password=generate_password_hash(password)))
    with SessionLocal.begin() as db:
        db.merge(Account(password=password))  # expect: unsanitized-storage


def change(db: Session, password):
    account = db.get(Account, 1)
    account.password = password
    db.add(account)  # expect: unsanitized-storage
    db.query(Account).filter_by(id=1).update({"password": password})  # expect: unsanitized-storage
    db.execute(update(Account).where(Account.id == 1).values(password=password))  # expect: unsanitized-storage
    db.execute(insert(Account), [{"password": password}])  # expect: unsanitized-storage


def read(db: Session, email):
    account = db.scalars(select(Account).where(Account.email == email)).first()
    print(account.id)
    print(account.email)  # expect: pii-in-logs
    print(db.query(Account).filter_by(email=email).count())
    print(select(Account.email))


def core(user):
    with engine.begin() as connection:
        connection.execute(people.insert().values(number=user.ssn))  # expect: unsanitized-storage
        connection.execute(people.insert(), {"number": user.ssn})  # expect: unsanitized-storage
        connection.execute(text("INSERT INTO people VALUES (:n)"), {"n": user.ssn})  # expect: unsanitized-storage
        connection.execute(text("SELECT 1 FROM people WHERE number = :n"), {"n": user.ssn})
        print(connection.execute(select(people).filter_by(number=user.ssn)).scalar())
