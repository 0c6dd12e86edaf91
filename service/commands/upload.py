"""``clearload upload``."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, BinaryIO

import click

from service.commands import options
from service.commands.terminal import Failure, json_text, note, say, show_table, warn

if TYPE_CHECKING:
    from service.commands.remote import Remote


@click.command()
@click.argument("file", type=click.File("rb"))
@options.series_option
@click.option("--dry-run", is_flag=True, help="Show how the file is read, and store nothing.")
@click.option("--weather-forecast", is_flag=True, help="The file is a weather forecast, not observations.")
@click.option("--issued-at", metavar="TIME", help="When the weather forecast was issued.  [default: now]")
@options.json_option
@options.service_options
@options.settings_options
@options.reading_options
def upload(file: BinaryIO, series: str, dry_run: bool, weather_forecast: bool, as_json: bool, **flags: Any) -> None:
    """Send load or weather to a running service.

    FILE is any format that the service reads, or - for standard input. With --timezone, a series that does not exist
    is created.
    """
    from service.commands.remote import Remote, path_of

    if flags["issued_at"] and not weather_forecast:
        raise click.UsageError("--issued-at goes with --weather-forecast.")
    remote, content = Remote(flags["url"], flags["key"]), options.read_file(file)
    _require_series(remote, path_of("series", series), options.given(flags, options.SETTINGS), dry_run)
    path = path_of("series", series, "weather-forecasts" if weather_forecast else "observations")
    query = {**options.reading(flags), "dry_run": dry_run, "issued_at": flags["issued_at"]}
    try:
        receipt = remote.upload(path, content, query)
    except Failure as failure:
        raise Failure(failure.detail + options.reading_hint(failure.detail), failure.code) from failure
    if as_json:
        say(json_text(receipt))
    else:
        _show(receipt)


def _require_series(remote: "Remote", path: str, settings: Mapping[str, Any], dry_run: bool) -> None:
    """It never changes a series that exists, so the same line can run from cron every day."""
    try:
        stored = remote.json("GET", path)
    except Failure as failure:
        if failure.code != "series_not_found":
            raise
        if dry_run or "timezone" not in settings:
            note("To create the series, pass --timezone" + (" and leave out --dry-run." if dry_run else "."))
            raise
        stored = remote.json("PUT", path, settings)
        note("Created the series {id}: {timezone}, {resolution_minutes} minutes, {unit}.".format_map(stored))
        return
    for name, value in settings.items():
        if stored[name] != value:
            raise Failure(
                f"The series has {name} {stored[name]}, not {value}. Leave out {options.flag(name)}. To describe the "
                "file, there are --file-timezone, --interval-minutes, --load-unit and --file-temperature-unit."
            )


def _show(receipt: Mapping[str, Any]) -> None:
    counts = ", ".join(f"{receipt[name]:,} {name}" for name in ("inserted", "updated", "unchanged"))
    say(f"Dry run, so nothing was stored. Timestamps: {counts}." if receipt["dry_run"] else f"Timestamps: {counts}.")
    if issued_at := receipt.get("weather_forecast", receipt).get("issued_at"):
        say(f"Weather forecast issued at {issued_at}.")
    say()
    read = [(name.replace("_", " "), _words(value)) for name, value in receipt["interpretation"].items() if value]
    show_table(("The file's", "Read as"), read, labels=2)
    if preview := receipt.get("preview"):
        say()
        show_table(list(preview[0]), (["-" if cell is None else cell for cell in row.values()] for row in preview))
    warn(receipt["warnings"])


def _words(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(name if each == name else f"{name}: {each}" for name, each in value.items())
    return ", ".join(value) if isinstance(value, list) else "tab" if value == "\t" else str(value).removesuffix(".0")
