"""The issued forecasts that have yet to be written as files. A row is claimed as a message of the outbox is."""

from dataclasses import dataclass

from sqlalchemy import Connection, func, select

from service.storage.schema.alert_tables import pending_exports as exports


@dataclass(frozen=True)
class Export:
    issued_key: int
    attempts: int
    error: str | None
    created_at: int
    due_at: int


def add(connection: Connection, issued: int, now: int) -> None:
    connection.execute(exports.insert().values(issued_key=issued, attempts=0, created_at=now, due_at=now))


def any_due(connection: Connection, now: int) -> bool:
    return connection.scalar(select(exports.c.issued_key).where(exports.c.due_at <= now).limit(1)) is not None


def claim(connection: Connection, now: int, lease_until: int) -> Export | None:
    due = select(exports.c.issued_key).where(exports.c.due_at <= now).order_by(exports.c.due_at, exports.c.issued_key)
    key = connection.scalar(due.limit(1).with_for_update(skip_locked=True))
    if key is None:
        return None
    claimed = exports.update().where(exports.c.issued_key == key)
    claimed = claimed.values(due_at=lease_until, attempts=exports.c.attempts + 1)
    return Export(**connection.execute(claimed.returning(exports)).mappings().one())


def postpone(connection: Connection, export: Export, error: str, due_at: int) -> None:
    connection.execute(
        exports.update().where(exports.c.issued_key == export.issued_key).values(error=error, due_at=due_at)
    )


def remove(connection: Connection, export: Export) -> None:
    connection.execute(exports.delete().where(exports.c.issued_key == export.issued_key))


def waiting(connection: Connection) -> tuple[int, int | None]:
    """How many, and when the oldest was issued."""
    count, oldest = connection.execute(select(func.count(), func.min(exports.c.created_at))).one()
    return count, oldest
