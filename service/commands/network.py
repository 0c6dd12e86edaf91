"""``clearload setup``."""

from collections import Counter
from typing import Any, BinaryIO

import click

from service.commands import options
from service.commands.terminal import json_text, say, some


@click.command("setup")
@click.argument("file", type=click.File("rb"))
@click.option("--dry-run", is_flag=True, help="Say what would change, and store nothing.")
@options.json_option
@options.service_options
@options.settings_options
def set_up(file: BinaryIO, dry_run: bool, as_json: bool, **flags: Any) -> None:
    """Set up many series from one CSV or YAML file.

    CSV has a row for each series, a column id, and a column for each setting. YAML has the sections defaults, stations
    and series. The flags below serve where the file leaves a setting out. All is stored or nothing, and running it
    again changes nothing.
    """
    from service.commands.network_file import read_network
    from service.commands.remote import Remote, path_of

    remote = Remote(flags["url"], flags["key"])
    body = read_network(options.read_file(file), options.given(flags, options.SETTINGS))
    report = remote.json("POST", path_of("series"), {**body, "dry_run": dry_run})
    if as_json:
        say(json_text(report))
        return
    if dry_run:
        say("Dry run, so nothing was stored.")
    for kind in filter(report.get, ("stations", "series")):
        counts = Counter(report[kind].values())
        say(f"{kind.title()}: {', '.join(f'{counts[each]:,} {each}' for each in ('created', 'updated', 'unchanged'))}.")
        if updated := [name for name, outcome in report[kind].items() if outcome == "updated"]:
            say(f"Updated: {some(updated)}.")
