"""Backing up and restoring a whole installation, while it runs."""

import time
from collections.abc import Sequence
from pathlib import Path

from sqlalchemy import Connection, RowMapping, Table, func, select
from sqlalchemy.exc import DBAPIError

from service.errors import Conflict, NotFound
from service.storage import migrations
from service.storage.admin import archive, transfer
from service.storage.admin.archive import ArchiveReader, ArchiveWriter, Manifest
from service.storage.artifacts import ArtifactStore
from service.storage.database import Database, take_turns
from service.storage.outages import outage_of, reason_of
from service.storage.schema.access_tables import api_keys
from service.storage.schema.tables import series

_ATTEMPTS = 5


class _Overtaken(Exception):
    """A file of the snapshot was deleted, along with its row, before it was copied."""


def back_up(database: Database, artifacts: ArtifactStore, path: Path, *, skip_damaged: bool = False) -> Manifest:
    """One snapshot of every table, and the files that it names. It changes nothing, and holds up no writer."""
    for _ in range(_ATTEMPTS):
        try:
            with database.read() as connection, archive.writing(path, _manifest(connection)) as writer:
                tables = transfer.stored_tables(connection)
                # The files go first, since they are not part of the snapshot.
                for name, sha256 in transfer.artifacts(connection, tables).items():
                    _copy_artifact(database, tables, artifacts, writer, name, sha256, skip_damaged)
                for table in tables:
                    rows, last_key = transfer.read_rows(connection, table), transfer.last_key(connection, table)
                    writer.add_table(table.name, table.c.keys(), rows, last_key)
            return writer.manifest
        except _Overtaken:
            continue
    raise Conflict(f"Models or backtests were deleted during each of {_ATTEMPTS} attempts. Try at a quieter time.")


def check(path: Path) -> Manifest:
    with archive.reading(path) as source:
        migrations.require_known(source.manifest.revision, "backup")
        return source.manifest


def restore(database: Database, artifacts: ArtifactStore, path: Path, *, replace: bool = False) -> Manifest:
    """In one transaction, into a migrated database. A backup from an earlier release is migrated on the way in."""
    with archive.reading(path) as source:
        migrations.require_known(source.manifest.revision, "backup")
        with database.write() as connection:
            take_turns(connection, "schema")
            tables = transfer.stored_tables(connection)
            transfer.lock(connection, tables)
            if not replace and transfer.holds_data(connection, tables):
                raise Conflict("The database already holds data. Choose an empty one, or add --replace to discard it.")
            outdated = transfer.artifacts(connection, tables).keys() - source.manifest.artifacts.keys()
            _replace_rows(connection, tables, source)
            for name in source.manifest.artifacts:
                artifacts.write(name, source.artifact(name))
        for name in outdated - set(source.manifest.skipped):
            artifacts.delete(name)
        return source.manifest


def _manifest(connection: Connection) -> Manifest:
    revision = migrations.revision_of(connection)
    if revision is None:
        raise NotFound("The database holds nothing of Clearload's. Check --data-dir and CLEARLOAD_DATABASE_URL.")
    migrations.require_known(revision, "database")
    return Manifest(revision, int(time.time()))


def _copy_artifact(
    database: Database,
    tables: Sequence[Table],
    artifacts: ArtifactStore,
    writer: ArchiveWriter,
    name: str,
    sha256: str,
    skip_damaged: bool,
) -> None:
    remedy = "Check CLEARLOAD_ARTIFACTS_URL, or add --skip-damaged to back up the rest."
    try:
        writer.add_artifact(name, artifacts.read(name, sha256, remedy))
    except Conflict:
        with database.read() as later:
            if name not in transfer.artifacts(later, tables):
                raise _Overtaken from None
        if not skip_damaged:
            raise
        writer.manifest.skipped.append(name)


def _replace_rows(connection: Connection, tables: Sequence[Table], source: ArchiveReader) -> None:
    last_keys = {table.name: transfer.last_key(connection, table) for table in tables}
    last_version = connection.scalar(select(func.max(series.c.version))) or 0
    keys = connection.execute(select(api_keys)).mappings().all()

    same_schema = source.manifest.revision == migrations.revision_of(connection)
    for table in reversed(tables):
        if same_schema:
            connection.execute(table.delete())
        else:
            table.drop(connection)
    if not same_schema:
        migrations.start_over(connection, source.manifest.revision)
    _load(connection, source)
    migrations.upgrade(connection)

    # Running processes cache by a series' key and version, so neither may come to mean something else.
    for table in tables:
        transfer.skip_keys(connection, table, last_keys[table.name])
    connection.execute(series.update().values(version=series.c.version + last_version))
    _keep_keys(connection, keys)


def _load(connection: Connection, source: ArchiveReader) -> None:
    manifest, tables = source.manifest, transfer.stored_tables(connection)
    columns = {name: set(entry.columns) for name, entry in manifest.tables.items()}
    if columns != {table.name: set(table.c.keys()) for table in tables}:
        raise archive.damaged(f"its tables are not those of revision {manifest.revision}")
    for table in tables:
        entry = manifest.tables[table.name]
        try:
            count = transfer.write_rows(connection, table, entry.columns, source.rows(table.name))
        except (DBAPIError, TypeError, ValueError) as error:
            if outage_of(error):
                raise
            raise archive.damaged(f"a row of {table.name} is refused: {reason_of(error)}") from error
        if count != entry.rows:
            raise archive.damaged(f"{table.name} has {count} rows, not {entry.rows}")
        transfer.skip_keys(connection, table, entry.last_key)
    for name, sha256 in transfer.artifacts(connection, tables).items():
        if manifest.artifacts.get(name) != sha256 and name not in manifest.skipped:
            raise archive.damaged(f"it lacks the file {name!r}")


def _keep_keys(connection: Connection, keys: Sequence[RowMapping]) -> None:
    """Going back in time must neither revive a revoked key nor open the service."""
    for key in keys:
        connection.execute(
            api_keys.delete().where((api_keys.c.name == key["name"]) | (api_keys.c.sha256 == key["sha256"]))
        )
        connection.execute(api_keys.insert().values(dict(key)))
