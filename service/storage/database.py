"""Connections and transactions."""

import math
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from sqlalchemy import URL, Connection, create_engine, event, func, select

from service import plain_json
from service.errors import CannotStart
from service.storage import postgres

BUSY_SECONDS = 60
STATEMENT_SECONDS = 2 * BUSY_SECONDS
"""The longest that a request or a job waits for one statement of PostgreSQL."""
_OLDEST_SQLITE = (3, 35)
"""The first with RETURNING."""

_POSTGRES_SESSION = (
    f"SET lock_timeout = '{BUSY_SECONDS}s'; "
    "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3"
)


class Database:
    def __init__(self, url: URL, statement_seconds: float = math.inf) -> None:
        self.is_sqlite = url.get_backend_name() == "sqlite"
        self.before_commit: Callable[[Connection], None] | None = None
        """Runs last in every write, as part of its transaction."""
        self.connector = postgres.Connector(statement_seconds)
        common: dict[str, Any] = {"json_serializer": plain_json.dumps, "hide_parameters": True}
        if self.is_sqlite:
            self.engine = create_engine(url, **common)
            event.listen(self.engine, "connect", _configure_sqlite)
        else:
            url = url.update_query_dict({**postgres.DEFAULTS, **url.query})
            # The ping means that no request fails on a connection from before the server restarted.
            self.engine = create_engine(url, pool_pre_ping=True, isolation_level="READ COMMITTED", **common)
            event.listen(self.engine, "do_connect", self._connect_to_postgres)
            event.listen(self.engine, "connect", _configure_postgres)

    def require_supported(self) -> None:
        """Refuses a database that would open well, and fail on some later request."""
        if self.is_sqlite:
            if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
                raise CannotStart(
                    f"This Python has SQLite {sqlite3.sqlite_version}, and Clearload needs 3.35 or later. Use a newer "
                    "Python or the container, or set CLEARLOAD_DATABASE_URL to a PostgreSQL database."
                )
            return
        with self.read() as connection:
            encoding = connection.exec_driver_sql("SHOW server_encoding").scalar()
        if encoding != "UTF8":
            raise CannotStart(
                f"The database's encoding is {encoding}, and Clearload needs UTF8. Create one with `createdb "
                "--encoding=UTF8 --template=template0`, and move any data with `clearload backup` and `restore`."
            )

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """Every query in it sees the same snapshot."""
        with self.engine.connect() as connection:
            if self.is_sqlite:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection
            # A rollback would make psycopg forget its prepared statements.
            connection.commit()

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """Commits on leaving, or rolls back on an exception."""
        with self.engine.begin() as connection:
            if self.is_sqlite:
                # A transaction that reads first and asks for the lock later fails at once, without waiting its turn.
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                # A frozen process, such as one on a paused machine, would hold its locks until it woke.
                connection.exec_driver_sql(f"SET LOCAL idle_in_transaction_session_timeout = '{BUSY_SECONDS}s'")
            yield connection
            if self.before_commit:
                self.before_commit(connection)

    def close(self) -> None:
        self.engine.dispose()

    def _connect_to_postgres(self, _dialect: object, _record: object, _dsn: object, parameters: dict[str, Any]) -> Any:
        return self.connector.connect(parameters)


def take_turns(connection: Connection, name: str) -> None:
    """Waits for every other write transaction that gave this name, for a rule that no row's lock can guard."""
    # SQLite has one writer at a time anyway.
    if connection.dialect.name == "postgresql":
        connection.execute(select(func.pg_advisory_xact_lock(func.hashtext(f"clearload.{name}"))))


def _configure_sqlite(connection: sqlite3.Connection, _: object) -> None:
    connection.isolation_level = None
    connection.execute(f"PRAGMA busy_timeout = {BUSY_SECONDS * 1000}")
    _use_write_ahead_log(connection)
    # With less than FULL, a power cut can take back a write that was acknowledged.
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA foreign_keys = ON")
    # The log grows to the size of the largest upload, and would stay so.
    connection.execute(f"PRAGMA journal_size_limit = {64 * 2**20}")


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    """When two processes switch a new file at once, SQLite refuses one of them without waiting."""
    deadline = time.monotonic() + BUSY_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorname != "SQLITE_BUSY" or time.monotonic() > deadline:
                raise
            time.sleep(0.01)
        else:
            return


def _configure_postgres(connection: Any, _: object) -> None:
    connection.execute(_POSTGRES_SESSION)
    connection.commit()
