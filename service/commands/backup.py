"""``clearload backup`` and ``clearload restore``."""

import contextlib
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from service.commands.setup import data_dir_option, one_line_errors
from service.settings import Settings

if TYPE_CHECKING:
    from service.storage.admin.archive import Manifest


@click.command()
@click.argument("file", type=click.Path(path_type=Path, dir_okay=False, readable=False))
@data_dir_option
@click.option("--overwrite", is_flag=True, help="Replace FILE if it exists.")
@click.option("--skip-damaged", is_flag=True, help="Go on without model files that are missing or damaged.")
def backup(file: Path, data_dir: Path | None, overwrite: bool, skip_damaged: bool) -> None:
    """Write the database and the models to one FILE. The service may be running."""
    from service.operations.admin.backup import back_up
    from service.processes.startup import opened_database
    from service.storage.artifacts import ArtifactStore

    with _refusals(f"Cannot back up to {file}"):
        settings = Settings.from_environment(data_dir=data_dir)
        if settings.database.drivername == "sqlite":
            source = Path(settings.database_name)
            if not source.is_file():
                raise click.ClickException(f"There is no database at {source}. Check --data-dir.")
            if file.exists() and file.samefile(source):
                raise click.ClickException(f"{file} is the database itself. Choose another name.")
        if file.exists() and not (overwrite and file.is_file()):
            remedy = "Choose another name, or add --overwrite." if file.is_file() else "Name an ordinary file."
            raise click.ClickException(f"{file} exists. {remedy}")
        with opened_database(settings) as database:
            manifest = back_up(database, ArtifactStore(settings.artifacts), file, skip_damaged=skip_damaged)
    _report(f"Wrote and verified {file}", manifest)


@click.command()
@click.argument("file", type=click.Path(path_type=Path, dir_okay=False, exists=True))
@data_dir_option
@click.option("--replace", is_flag=True, help="Discard what the database holds now, but for its keys.")
@click.option("--check", "only_check", is_flag=True, help="Only verify FILE.")
def restore(file: Path, data_dir: Path | None, replace: bool, only_check: bool) -> None:
    """Load a backup FILE, into SQLite or PostgreSQL. The service may be running."""
    from service.operations.admin import backup as backups
    from service.processes.startup import opened_database, prepare_data
    from service.storage.artifacts import ArtifactStore

    with _refusals(f"Cannot restore {file}"):
        # First, so that a bad file leaves no new data folder behind.
        manifest = backups.check(file)
        if only_check:
            _report(f"{file} is valid", manifest)
            return
        settings = Settings.from_environment(data_dir=data_dir)
        prepare_data(settings, replacing_files=replace)
        with opened_database(settings) as database:
            backups.restore(database, ArtifactStore(settings.artifacts), file, replace=replace)
    _report(f"Restored {file} into {settings.database_name}", manifest)


COMMANDS: tuple[click.Command, ...] = (backup, restore)


@contextlib.contextmanager
def _refusals(failure: str) -> Iterator[None]:
    with one_line_errors():
        try:
            yield
        except OSError as error:
            raise click.ClickException(f"{failure}: {error}") from error


def _report(outcome: str, manifest: "Manifest") -> None:
    rows = {name: table.rows for name, table in manifest.tables.items()}
    moment = datetime.fromtimestamp(manifest.created_at, UTC)
    click.echo(
        f"{outcome}: {rows.get('series', 0)} series, {rows.get('models', 0)} models, {sum(rows.values()):,} rows and "
        f"{len(manifest.artifacts)} files, as of {moment:%Y-%m-%d %H:%M:%S} UTC."
    )
    for path in manifest.skipped:
        click.echo(f"Left out, since it was missing or damaged: {path}", err=True)
