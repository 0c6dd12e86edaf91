"""``clearload alerts``."""

import sys
from typing import Any

import click

from service.commands import options
from service.commands.terminal import json_text, say, show_table

EXIT_ON_ALERTS = 3
"""1 is a failure of the command, and 2 a mistake in its use."""


@click.command()
@click.option("--tag", help="Only the series with this tag.")
@click.option("--series", multiple=True, metavar="ID", help="Only this series. May be repeated.")
@click.option("--code", help="Only this kind of alert, such as stale_load.")
@click.option("--severity", type=click.Choice(("alarm", "warning")))
@click.option("--check", is_flag=True, help=f"Exit with {EXIT_ON_ALERTS} if there is any.")
@options.json_option
@options.service_options
def alerts(url: str, key: str | None, series: tuple[str, ...], check: bool, as_json: bool, **query: Any) -> None:
    """List what needs attention in a running service."""
    from service.commands.remote import Remote, path_of

    found = list(
        Remote(url, key).pages(path_of("alerts"), "alerts", limit=1000, series=",".join(series) or None, **query)
    )
    if as_json:
        say(json_text(found))
    elif found:
        columns = ("series", "severity", "code", "since", "detail")
        show_table(
            [name.title() for name in columns], ([each[name] for name in columns] for each in found), len(columns)
        )
    else:
        say("Nothing needs attention.")
    if check and found:
        sys.exit(EXIT_ON_ALERTS)
