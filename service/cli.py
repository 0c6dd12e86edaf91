"""The ``clearload`` command. Each subcommand imports what it needs, so that help and refusals come at once."""

import contextlib
import logging
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from service.commands import engineer, keys
from service.errors import CannotStart
from service.settings import Settings

_data_dir = click.option(
    "--data-dir",
    type=click.Path(path_type=Path, resolve_path=True, readable=False),
    default="artifacts",
    envvar="CLEARLOAD_DATA_DIR",
    help="Holds the database and the models.",
)
_web_workers = click.option(
    "--web-workers",
    type=click.IntRange(1, 256),
    default=2,
    envvar="CLEARLOAD_WEB_WORKERS",
    help="Processes that answer requests.",
)


@click.group(context_settings={"show_default": True, "help_option_names": ["-h", "--help"]})
@click.version_option(package_name="clearload")
def main() -> None:
    """Short-term electric load forecasting."""
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    logging.getLogger("service").setLevel(logging.INFO)


@main.command()
@click.option("--host", default="127.0.0.1", envvar="CLEARLOAD_HOST", help="The address to listen on.")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8000, envvar="CLEARLOAD_PORT", help="0 picks a free one."
)
@_data_dir
@_web_workers
@click.option("--demo", is_flag=True, help="Keep a synthetic series that is ready to forecast.")
@click.option("--allow-unauthenticated", is_flag=True, help="Listen beyond loopback, open to all who can reach it.")
def serve(data_dir: Path, **options: Any) -> None:
    """Run the API and a job worker."""
    from service.processes import serving

    with _one_line_errors():
        serving.serve(Settings.from_environment(data_dir=data_dir), click.echo, **options)


@main.command()
@_data_dir
@click.option("--supervised", is_flag=True, hidden=True)
def worker(data_dir: Path, supervised: bool) -> None:
    """Run a job worker alone."""
    from service.processes.lifetime import stop_on_signals, stop_with_supervisor

    stop, settings = stop_on_signals(), Settings.from_environment(data_dir=data_dir)
    if supervised:
        stop_with_supervisor()
    else:
        from service.processes.startup import prepare_data

        with _one_line_errors():
            prepare_data(settings)

    from service.jobs.worker import work
    from service.operations.context import Context

    with contextlib.closing(Context(settings)) as context:
        work(context, stop)


@main.command(hidden=True)
@_data_dir
@_web_workers
@click.option("--descriptor", type=int, required=True)
def web(data_dir: Path, web_workers: int, descriptor: int) -> None:
    """Run gunicorn on a socket that "serve" has opened."""
    from service.processes.lifetime import stop_with_supervisor
    from service.processes.web import WebServer

    stop_with_supervisor()
    WebServer(Settings.from_environment(data_dir=data_dir), descriptor, web_workers).run()


@main.command()
def openapi() -> None:
    """Print the OpenAPI document as YAML."""
    from service.app import openapi_yaml

    click.echo(openapi_yaml(), nl=False)


for command in (*engineer.COMMANDS, *keys.COMMANDS):
    main.add_command(command)


@contextlib.contextmanager
def _one_line_errors() -> Iterator[None]:
    try:
        yield
    except CannotStart as error:
        raise click.ClickException(str(error)) from error
