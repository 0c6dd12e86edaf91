"""The rows of API keys, and of the sign-ins that were made with them. Neither holds a secret."""

from dataclasses import asdict, dataclass

from sqlalchemy import ColumnElement, Connection, select

from service.storage.schema.access_tables import api_keys, sign_ins


@dataclass(frozen=True)
class KeyRecord:
    name: str
    sha256: str
    role: str
    series: list[str] | None
    """None for every series."""
    created_at: int
    revoked_at: int | None = None


@dataclass(frozen=True)
class SignIn:
    sha256: str
    """Of the token in the browser's cookie."""
    key_name: str
    seal: str
    """Ties it to the key itself, so that it ends when CLEARLOAD_ADMIN_KEY is given another value."""
    expires_at: int


def ever_created(connection: Connection) -> bool:
    return connection.scalar(select(api_keys.c.name).limit(1)) is not None


def by_name(connection: Connection, name: str) -> KeyRecord | None:
    return _find(connection, api_keys.c.name == name)


def by_hash(connection: Connection, sha256: str) -> KeyRecord | None:
    return _find(connection, api_keys.c.sha256 == sha256)


def listed(connection: Connection) -> list[KeyRecord]:
    query = select(api_keys).order_by(api_keys.c.created_at, api_keys.c.name)
    return [KeyRecord(**row) for row in connection.execute(query).mappings()]


def insert(connection: Connection, record: KeyRecord) -> None:
    connection.execute(api_keys.insert().values(asdict(record)))


def revoke(connection: Connection, name: str, now: int) -> None:
    connection.execute(api_keys.update().where(api_keys.c.name == name).values(revoked_at=now))


def find_sign_in(connection: Connection, sha256: str, now: int) -> SignIn | None:
    query = select(sign_ins).where(sign_ins.c.sha256 == sha256, sign_ins.c.expires_at > now)
    row = connection.execute(query).mappings().first()
    return None if row is None else SignIn(**row)


def insert_sign_in(connection: Connection, sign_in: SignIn, now: int) -> None:
    connection.execute(sign_ins.delete().where(sign_ins.c.expires_at <= now))
    connection.execute(sign_ins.insert().values(asdict(sign_in)))


def delete_sign_in(connection: Connection, sha256: str) -> None:
    connection.execute(sign_ins.delete().where(sign_ins.c.sha256 == sha256))


def _find(connection: Connection, which: ColumnElement[bool]) -> KeyRecord | None:
    row = connection.execute(select(api_keys).where(which)).mappings().first()
    return None if row is None else KeyRecord(**row)
