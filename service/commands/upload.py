"""``clearload upload``."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, BinaryIO

import click

from service.commands import options
from service.commands.terminal import Failure, json_text, note, say, show_table, warn

if TYPE_CHECKING:
    from service.commands.remote import Remote

_SERIES_SETTINGS = tuple(dict.fromkeys((*options.SETTINGS, "latitude", "longitude", "stations", "inputs")))
_STATION_SETTINGS = ("timezone", "temperature_unit", "latitude", "longitude")
_CREATED = {
    "series": "Created the series {id}: {timezone}, {resolution_minutes} minutes, {unit}.",
    "station": "Created the station {id}: {timezone}, temperatures in {temperature_unit}.",
}


def _names(context: click.Context, parameter: click.Parameter, text: str | None) -> list[str] | None:
    return None if text is None else text.replace(",", " ").split()


@click.command()
@click.argument("file", type=click.File("rb"))
@click.option("--series", metavar="ID", help="The series in the service.")
@click.option("--station", metavar="ID", help="A weather station, in place of --series.")
@click.option("--series-column", metavar="NAME", help="The file holds many series, and this column names each row's.")
@click.option("--wide", is_flag=True, help="The file holds many series, each in a column headed by its id.")
@click.option("--dry-run", is_flag=True, help="Show how the file is read, and store nothing.")
@click.option("--weather-forecast", is_flag=True, help="The file is a weather forecast, not observations.")
@click.option(
    "--issued-at", metavar="TIME", help="Of the weather forecast.  [default: the file's issued_at column, else now]"
)
@options.json_option
@options.service_options
@options.settings_options
@click.option("--latitude", type=float, help="Degrees north.")
@click.option("--longitude", type=float, help="Degrees east.")
@click.option("--stations", metavar="IDS", callback=_names, help="That the series may use, such as albany,troy.")
@click.option("--inputs", metavar="NAMES", callback=_names, help="The series' further variables, such as price,plan.")
@options.reading_options
def upload(file: BinaryIO, dry_run: bool, weather_forecast: bool, as_json: bool, **flags: Any) -> None:
    """Send load or weather to a running service.

    FILE is any format that the service reads, or - for standard input. With --timezone, a series or a station that
    does not exist is created.
    """
    from service.commands.remote import Remote

    if flags["issued_at"] and not weather_forecast:
        raise click.UsageError("--issued-at goes with --weather-forecast.")
    many = flags["wide"] or flags["series_column"] is not None
    noun, owner = _many(flags, weather_forecast) if many else _owner(flags)
    remote, content = Remote(flags["url"], flags["key"]), options.read_file(file)
    exists = many or _require(remote, noun, owner, options.given(flags, _SERIES_SETTINGS), dry_run, weather_forecast)
    path = f"{owner}/{'weather-forecasts' if weather_forecast else 'observations'}"
    query = {**options.reading(flags), "dry_run": dry_run, "issued_at": flags["issued_at"]}
    query["series_column"] = flags["series_column"]
    if not exists:
        path, query = "/v1/previews", {**options.reading(flags), "series_timezone": flags["timezone"]}
    try:
        receipt = remote.upload(path, content, query)
    except Failure as failure:
        raise Failure(failure.detail + options.reading_hint(failure.detail), failure.code) from failure
    if as_json:
        say(json_text(receipt))
    elif exists:
        _show(receipt)
    else:
        fitting = " ".join(f"{options.flag(name)} {value}" for name, value in receipt["settings"].items())
        say(f"Dry run, so nothing was stored, and the series was not created. The file fits {fitting}")
        _show_reading(receipt)


def _many(flags: Mapping[str, Any], weather_forecast: bool) -> tuple[str, str]:
    if flags["wide"] and flags["series_column"] is not None:
        raise click.UsageError("Give either --series-column or --wide.")
    if weather_forecast:
        raise click.UsageError("Many series share a weather forecast through a station. Send it with --station.")
    options.refuse(flags, ("series", "station", *_SERIES_SETTINGS), "a file of one series or station")
    return "series", "/v1"


def _owner(flags: Mapping[str, Any]) -> tuple[str, str]:
    """Whether the file goes to a series or a station, and its path."""
    from service.commands.remote import path_of

    if (flags["series"] is None) == (flags["station"] is None):
        raise click.UsageError("Give either --series or --station or, for many series, --series-column or --wide.")
    if flags["station"] is None:
        return "series", path_of("series", flags["series"])
    for name in options.given(flags, _SERIES_SETTINGS):
        if name not in _STATION_SETTINGS:
            raise click.UsageError(f"{options.flag(name)} goes with --series only.")
    return "station", path_of("stations", flags["station"])


def _require(
    remote: "Remote", noun: str, path: str, settings: Mapping[str, Any], dry_run: bool, is_forecast: bool
) -> bool:
    """Whether it exists now. One that did is never changed, so the same line can run from cron every day."""
    try:
        stored = remote.json("GET", path)
    except Failure as failure:
        if failure.code != f"{noun}_not_found":
            raise
        if dry_run and "timezone" in settings and noun == "series" and not is_forecast:
            return False
        if dry_run or "timezone" not in settings:
            previews = noun == "series" and not is_forecast
            note(
                f"To create the {noun}, pass --timezone"
                + (" and leave out --dry-run." if dry_run and not previews else ".")
            )
            raise
        note(_CREATED[noun].format_map(remote.json("PUT", path, settings)))
        return True
    for name, value in settings.items():
        if stored.get(name) != value:
            raise Failure(
                f"The {noun} has {name} {stored.get(name)}, not {value}. Leave out {options.flag(name)}. To describe "
                "the file, there are --file-timezone, --interval-minutes, --load-unit and --file-temperature-unit."
            )
    return True


def _show(receipt: Mapping[str, Any]) -> None:
    parts = receipt["series"].values() if "series" in receipt else [receipt]
    counts = ", ".join(f"{sum(each[name] for each in parts):,} {name}" for name in ("inserted", "updated", "unchanged"))
    counts += f", in {len(parts):,} series" if "series" in receipt else ""
    say(f"Dry run, so nothing was stored. Timestamps: {counts}." if receipt["dry_run"] else f"Timestamps: {counts}.")
    if issued_at := receipt.get("weather_forecast", receipt).get("issued_at"):
        runs = receipt.get("runs", 1)
        what = f"{runs:,} weather forecast runs, the newest" if runs > 1 else "Weather forecast"
        say(f"{what} issued at {issued_at}.")
    _show_reading(receipt)


def _show_reading(receipt: Mapping[str, Any]) -> None:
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
