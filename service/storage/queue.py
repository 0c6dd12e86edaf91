"""Tells the workers which jobs are waiting.

Only Huey's storage is used: a message is a job's id as plain text, so nothing is unpickled, and a message that is lost
or repeated does no harm.
"""

from functools import cached_property, partial
from pathlib import Path

from huey.storage import BaseSqlStorage, PostgresStorage, SqliteStorage

from service.storage.database import Database, take_turns

TABLE_PREFIX = "huey"
"""Of the queue's tables in PostgreSQL, which are Huey's and no part of the schema."""


class JobQueue:
    def __init__(self, database: Database) -> None:
        self._database = database

    @cached_property
    def _storage(self) -> BaseSqlStorage:
        engine = self._database.engine
        if self._database.is_sqlite:
            # A file of its own, so that polling never meets an upload's lock. The sweep makes up for a lost message,
            # but with no fsync a power cut could corrupt the file.
            path = Path(str(engine.url.database))
            return SqliteStorage("jobs", filename=str(path.with_name(f"{path.stem}-queue.db")), fsync=True)
        _, parameters = engine.dialect.create_connect_args(engine.url)
        connect = partial(self._database.connector.connect, dict(parameters))
        return PostgresStorage(
            "jobs", connection=connect, table_prefix=TABLE_PREFIX, create_tables=False, read_timeout=0.5
        )

    def prepare(self) -> None:
        """Creates the queue's tables, which PostgreSQL cannot do from two sessions at once."""
        storage = self._storage
        if not self._database.is_sqlite:
            with self._database.write() as connection:
                take_turns(connection, "schema")
                storage.initialize_schema()

    def put(self, job_id: str, *, first: bool = False) -> None:
        """``first`` is for a job that has had its turn and was interrupted."""
        send = partial(self._storage.enqueue, job_id.encode(), priority=int(first))
        try:
            send()
        except Exception:
            # Huey learns that the server has restarted only by failing once.
            send()

    def take(self) -> str | None:
        """On PostgreSQL it listens for up to half a second; on SQLite it answers at once."""
        message = self._storage.dequeue()
        return None if message is None else bytes(message).decode()

    def size(self) -> int:
        return self._storage.queue_size()

    def close(self) -> None:
        if "_storage" in vars(self):
            self._storage.close()
