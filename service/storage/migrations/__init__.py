"""Brings a database to the current schema."""

from contextlib import closing
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import Connection

from service.errors import CannotStart
from service.storage.database import Database, take_turns
from service.storage.queue import JobQueue


def migrate(database: Database) -> None:
    """All or nothing, under a lock, so processes that start together take turns."""
    with database.write() as connection:
        take_turns(connection, "schema")
        try:
            command.upgrade(alembic_config(connection), "head")
        except CommandError as error:
            raise CannotStart(f"The database comes from a newer release; upgrade Clearload. ({error})") from error
    with closing(JobQueue(database)) as queue:
        queue.prepare()


def alembic_config(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    return config
