"""The audit log's rows. They are only ever added."""

from dataclasses import asdict, dataclass

from sqlalchemy import Connection

from service.storage import records
from service.storage.schema.access_tables import audit_entries as entries

OUTCOMES = ("done", "refused")

_INSERT = entries.insert()


@dataclass(frozen=True)
class Entry:
    time: int
    key_name: str | None
    """None on the command line, and while the service is open."""
    action: str
    target: str
    outcome: str = "done"
    series_id: str | None = None
    address: str | None = None
    request_id: str | None = None


@dataclass(frozen=True)
class Filter:
    start: int
    end: int
    key_name: str | None = None
    series_id: str | None = None
    outcome: str | None = None


def insert(connection: Connection, entry: Entry) -> None:
    connection.execute(_INSERT, asdict(entry))


def listed(connection: Connection, which: Filter, before: int | None, limit: int) -> list[tuple[int, Entry]]:
    """Newest first, each with its place in the log."""
    wanted = {"key_name": which.key_name, "series_id": which.series_id, "outcome": which.outcome}
    conditions = [entries.c[name] == value for name, value in wanted.items() if value is not None]
    period = entries.c.time >= which.start, entries.c.time < which.end
    rows = map(dict, records.newest_first(connection, entries, before, limit, *period, *conditions))
    return [(row.pop("key"), Entry(**row)) for row in rows]
