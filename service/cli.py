"""The ``clearload`` command. Each subcommand imports what it needs, so that help and refusals come at once."""

import logging
from pathlib import Path
from typing import Any

import click

from service import logs
from service.commands import alerts, backup, engineer, keys, webhooks
from service.commands.setup import data_dir_option, one_line_errors
from service.setting_parsers import MAX_WORKERS
from service.settings import Settings


@click.group(context_settings={"show_default": True, "help_option_names": ["-h", "--help"]})
@click.version_option(package_name="clearload")
def main() -> None:
    """Short-term electric load forecasting."""


@main.command()
@click.option("--host", help=f"The address to listen on.  [default: {Settings.host}]")
@click.option("--port", type=click.IntRange(0, 65535), help=f"0 picks a free one.  [default: {Settings.port}]")
@data_dir_option
@click.option(
    "--web-workers",
    type=click.IntRange(1, MAX_WORKERS),
    help=f"Processes that answer requests.  [default: {Settings.web_workers}]",
)
@click.option(
    "--job-workers",
    type=click.IntRange(0, MAX_WORKERS),
    help=f"Processes that run jobs and schedules.  [default: {Settings.job_workers}]",
)
@click.option("--demo", is_flag=True, help="Keep a synthetic series that is ready to forecast.")
@click.option("--allow-unauthenticated", is_flag=True, help="Listen beyond loopback, open to all who can reach it.")
def serve(demo: bool, allow_unauthenticated: bool, **flags: Any) -> None:
    """Run the API and a job worker.

    Further settings are CLEARLOAD_* variables, such as CLEARLOAD_DATABASE_URL and CLEARLOAD_ADMIN_KEY.
    """
    settings = _set_up(allow_unauthenticated=allow_unauthenticated or None, **flags)
    from service.processes import serving

    if demo and not settings.job_workers:
        raise click.UsageError("--demo needs a job worker to train its models.")
    # Whoever asks for JSON has a program reading every line.
    say = logging.getLogger("service").info if settings.log_format == "json" else click.echo
    with one_line_errors():
        serving.serve(settings, say, demo=demo)


@main.command()
@data_dir_option
@click.option("--supervised", is_flag=True, hidden=True)
def worker(data_dir: Path | None, supervised: bool) -> None:
    """Run a job worker alone."""
    settings = _set_up(data_dir=data_dir)
    from service.processes.working import run_worker

    with one_line_errors():
        run_worker(settings, supervised=supervised)


@main.command(hidden=True)
@click.option("--descriptor", type=int, required=True)
def web(descriptor: int) -> None:
    """Run gunicorn on a socket that "serve" has opened."""
    from service.processes.lifetime import stop_with_supervisor

    stop_with_supervisor()
    from service.processes.web import WebServer

    WebServer(_set_up(), descriptor).run()


@main.command()
def openapi() -> None:
    """Print the OpenAPI document as YAML."""
    from service.app import openapi_yaml

    click.echo(openapi_yaml(), nl=False)


for command in (*backup.COMMANDS, *engineer.COMMANDS, *keys.COMMANDS, alerts.alerts, webhooks.webhooks):
    main.add_command(command)


def _set_up(**flags: Any) -> Settings:
    from service.processes.platforms import require_platform

    with one_line_errors():
        require_platform()
        settings = Settings.from_environment(**flags)
    logs.configure(settings)
    return settings
