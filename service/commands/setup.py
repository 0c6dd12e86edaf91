"""What the subcommands that work on an installation's own data share."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from forecasting.errors import ForecastingError
from service.errors import CannotStart
from service.settings import Settings

if TYPE_CHECKING:
    from service.operations.context import Context

data_dir_option = click.option(
    "--data-dir",
    type=click.Path(path_type=Path, readable=False),
    help="Holds the database and the models.  [default: artifacts]",
)


@contextlib.contextmanager
def one_line_errors() -> Iterator[None]:
    try:
        yield
    except (CannotStart, ForecastingError) as error:
        raise click.ClickException(str(error)) from error


@contextlib.contextmanager
def installation(data_dir: Path | None) -> Iterator["Context"]:
    """The installation that the flag and the variables describe, migrated. A refusal within ends in one line."""
    from service.operations.context import Context
    from service.processes.startup import prepare_data

    with one_line_errors():
        settings = Settings.from_environment(data_dir=data_dir)
        prepare_data(settings)
        with contextlib.closing(Context(settings)) as context:
            yield context
