"""Tells a failure of the database or the disk, which passes, from a fault in the program."""

import errno
import sqlite3
from dataclasses import dataclass

from sqlalchemy import exc

_NO_SPACE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_SQLITE_OUTAGES = (
    sqlite3.SQLITE_BUSY,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_LOCKED,
    sqlite3.SQLITE_PERM,
    sqlite3.SQLITE_PROTOCOL,
    sqlite3.SQLITE_READONLY,
)
_POSTGRES_DISK_FULL = "53100"
_POSTGRES_READ_ONLY = "25006"
_POSTGRES_IDLE_TOO_LONG = "25P03"
_POSTGRES_LIMIT_CLASS = "54"


@dataclass(frozen=True)
class Outage:
    """Its text is fit for a client, since it names no host and no path."""

    code: str
    detail: str


FULL = Outage("storage_full", "The service's disk is full. Once its operator has made room, send the request again.")
UNAVAILABLE = Outage(
    "storage_unavailable",
    "The database or the artifact store is busy, read-only or unreachable. Try again; the service's log says more.",
)


def outage_of(error: BaseException) -> Outage | None:
    cause = getattr(error, "orig", error)
    if isinstance(cause, sqlite3.Error):
        # SQLite calls even a syntax error operational, so only the code tells.
        code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
        return FULL if code == sqlite3.SQLITE_FULL else UNAVAILABLE if code in _SQLITE_OUTAGES else None
    if isinstance(cause, OSError):
        return FULL if cause.errno in _NO_SPACE else UNAVAILABLE
    if hasattr(cause, "sqlstate"):
        return _postgres_outage(cause, cause.sqlstate or "")
    return UNAVAILABLE if isinstance(error, exc.TimeoutError) else None


def is_database_error(error: BaseException) -> bool:
    """The queue talks to the drivers directly, so not every one is SQLAlchemy's."""
    return isinstance(error, exc.DBAPIError | exc.TimeoutError | sqlite3.Error) or hasattr(error, "sqlstate")


def reason_of(error: BaseException) -> str:
    """One line for the log, without the query."""
    cause = getattr(error, "orig", error)
    return " ".join(str(cause).split()) or type(cause).__name__


def _postgres_outage(error: BaseException, state: str) -> Outage | None:
    import psycopg

    if state == _POSTGRES_DISK_FULL:
        return FULL
    operational = isinstance(error, psycopg.OperationalError) and not state.startswith(_POSTGRES_LIMIT_CLASS)
    return UNAVAILABLE if operational or state in (_POSTGRES_READ_ONLY, _POSTGRES_IDLE_TOO_LONG) else None
