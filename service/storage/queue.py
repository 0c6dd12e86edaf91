"""Tells the workers which jobs are waiting.

Only Huey's storage is used: a message is a job's id as plain text, so nothing is unpickled, and a message that is lost
or repeated does no harm.
"""

from functools import cached_property
from pathlib import Path

from huey.storage import SqliteStorage


class JobQueue:
    def __init__(self, path: Path) -> None:
        self._path = path

    @cached_property
    def _storage(self) -> SqliteStorage:
        # No fsync, since the sweep makes up for a lost message.
        return SqliteStorage("jobs", filename=str(self._path), fsync=False, strict_fifo=True)

    def put(self, job_id: str) -> None:
        self._storage.enqueue(job_id.encode())

    def take(self) -> str | None:
        message = self._storage.dequeue()
        return None if message is None else bytes(message).decode()

    def size(self) -> int:
        return self._storage.queue_size()

    def close(self) -> None:
        if "_storage" in vars(self):
            self._storage.close()
