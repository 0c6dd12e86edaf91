"""Brings a database to the current schema."""

from contextlib import closing
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, text

from service.errors import CannotStart
from service.storage.database import Database, take_turns
from service.storage.queue import JobQueue


def migrate(database: Database) -> None:
    """All or nothing, under a lock, so processes that start together take turns."""
    with database.write() as connection:
        take_turns(connection, "schema")
        if revision := revision_of(connection):
            require_known(revision, "database")
        upgrade(connection)
    with closing(JobQueue(database)) as queue:
        queue.prepare()


def upgrade(connection: Connection, revision: str = "head") -> None:
    command.upgrade(_config(connection), revision)


def start_over(connection: Connection, revision: str) -> None:
    """Builds the schema of that revision, in a database whose tables have been dropped."""
    connection.execute(text("DELETE FROM alembic_version"))
    upgrade(connection, revision)


def revision_of(connection: Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def require_known(revision: str, what: str) -> None:
    if revision not in {each.revision for each in ScriptDirectory.from_config(_config(None)).walk_revisions()}:
        raise CannotStart(f"The {what} comes from a newer release (schema {revision[:40]!r}). Upgrade Clearload.")


def _config(connection: Connection | None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    return config
