"""The audit log. An entry is stored in the transaction of the write that it records, so a crash cannot part them."""

from contextvars import ContextVar
from dataclasses import replace

from sqlalchemy import Connection

from service.operations.context import Context
from service.storage.access import audit
from service.storage.access.audit import Entry, Filter

_expected: ContextVar[Entry | None] = ContextVar("expected_audit_entry", default=None)


def watch(context: Context) -> None:
    context.database.before_commit = _store_expected


def expect(entry: Entry | None) -> None:
    """Has this thread's next write store the entry. A request that writes nothing leaves none."""
    _expected.set(entry)


def record_refusal(context: Context, entry: Entry) -> None:
    with context.database.write() as connection:
        audit.insert(connection, replace(entry, outcome="refused"))


def listed(context: Context, which: Filter, before: int | None, limit: int) -> list[tuple[int, Entry]]:
    with context.database.read() as connection:
        return audit.listed(connection, which, before, limit)


def _store_expected(connection: Connection) -> None:
    if entry := _expected.get():
        audit.insert(connection, entry)
        _expected.set(None)
