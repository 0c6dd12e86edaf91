"""Brings a database to the current schema."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import Connection

from service.errors import CannotStart
from service.storage.database import Database


def migrate(database: Database) -> None:
    """All or nothing, under the write lock, so processes that start together take turns."""
    with database.write() as connection:
        try:
            command.upgrade(alembic_config(connection), "head")
        except CommandError as error:
            raise CannotStart(f"The database comes from a newer release; upgrade Clearload. ({error})") from error


def alembic_config(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    return config
