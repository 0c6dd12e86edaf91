"""The flags that several of the engineer's subcommands share. Each has the name of the API's field."""

import json
import math
import os
import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, BinaryIO

import click

from service.commands.terminal import Failure
from service.setting_parsers import WEATHER_PROVIDERS

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

SETTINGS = ("timezone", "resolution_minutes", "unit", "temperature_unit", "country", "subdivision", "school_holidays")
SOURCES = ("weather_file", "weather_forecasts", "input", "latitude", "longitude", "provider")
READING = (
    *("load_column", "timestamp_column", "temperature_column", "label", "file_timezone", "date_order", "decimal"),
    *("interval_minutes", "encoding", "load_unit", "file_temperature_unit", "sheet", "filter", "cumulative"),
    *("resample", "humidity_column", "wind_speed_column", "irradiance_column", "cloud_cover_column"),
)


def _together(*options: Decorator) -> Decorator:
    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, for a program.")
wait_option = click.option("--no-wait", is_flag=True, help="Print the job's id and leave it running.")

service_options = _together(
    click.option(
        "--url", default="http://127.0.0.1:8000", envvar="CLEARLOAD_URL", show_envvar=True, help="Of the service."
    ),
    click.option(
        "--key",
        envvar="CLEARLOAD_KEY",
        show_envvar=True,
        help="An API key. Prefer the variable: other users of the machine can see a flag.",
    ),
)

settings_options = _together(
    click.option("--timezone", metavar="ZONE", help="The series' IANA zone, such as America/New_York."),
    click.option("--resolution-minutes", type=int, help="The series' interval: 5, 10, 15, 30 or 60."),
    click.option("--unit", help="The series' unit of load.  [default: MW]"),
    click.option("--temperature-unit", type=click.Choice(("C", "F")), help="The series'.  [default: C]"),
    click.option("--country", metavar="CODE", help="For public holidays, such as US."),
    click.option("--subdivision", metavar="CODE", help="A state or province, such as NY."),
    click.option(
        "--school-holidays", is_flag=True, default=None, help="Learn the effect of the region's school breaks."
    ),
)

source_options = _together(
    click.option("--weather-file", type=click.File("rb"), help="Weather, measured or forecast, where FILE has none."),
    click.option(
        "--weather-forecasts", type=click.File("rb"), help="Archived weather forecast runs, with an issued_at column."
    ),
    click.option("--input", multiple=True, metavar="NAME", help="A further column to learn from. May be repeated."),
    click.option("--latitude", type=float, help="Of the load, in degrees north."),
    click.option("--longitude", type=float, help="In degrees east."),
    click.option(
        "--provider",
        type=click.Choice(WEATHER_PROVIDERS),
        help="Fetch the weather at those coordinates. Open-Meteo's free service is for non-commercial use only.",
    ),
)

reading_options = _together(
    click.option(
        "--load-column",
        multiple=True,
        metavar="NAME",
        help="This and the rest: only where the file leaves it open. Repeat it to add columns up.",
    ),
    click.option("--timestamp-column", metavar="NAME"),
    click.option("--temperature-column", metavar="NAME"),
    click.option("--humidity-column", metavar="NAME"),
    click.option("--wind-speed-column", metavar="NAME"),
    click.option("--irradiance-column", metavar="NAME"),
    click.option("--cloud-cover-column", metavar="NAME"),
    click.option("--cumulative/--no-cumulative", default=None, help="Whether the load column is a meter's register."),
    click.option("--resample", is_flag=True, default=None, help="Spread load over the intervals that it overlaps."),
    click.option("--label", type=click.Choice(("start", "end")), help="Which end of its interval a time names."),
    click.option("--file-timezone", metavar="ZONE", help="Of the file's clock, if not the series'."),
    click.option("--date-order", type=click.Choice(("dmy", "mdy", "ymd"))),
    click.option("--decimal", type=click.Choice((".", ",")), help="The decimal mark."),
    click.option("--interval-minutes", type=int, help="What one row covers."),
    click.option("--encoding", metavar="NAME", help="Such as cp1252."),
    click.option("--load-unit", metavar="UNIT", help="Of the file, such as kW or MWh."),
    click.option("--file-temperature-unit", type=click.Choice(("C", "F", "K", "0.1C", "0.1F")), help="Of the file."),
    click.option("--sheet", metavar="NAME", help="Of a workbook."),
    click.option("--filter", multiple=True, metavar="COLUMN=VALUE", help="Keep only these rows. May be repeated."),
)


class OutputPath(click.Path):
    """Checked before the work starts, so that none is lost to a mistyped folder."""

    def __init__(self) -> None:
        super().__init__(dir_okay=False, readable=False, writable=True, path_type=Path)

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        path = Path(os.fsdecode(super().convert(value, param, ctx)))
        if not path.exists() and not (path.parent.is_dir() and os.access(path.parent, os.W_OK)):
            self.fail(f"{str(path.parent)!r} is not a folder that can be written to.", param, ctx)
        return path


def given(flags: Mapping[str, Any], names: Iterable[str]) -> dict[str, Any]:
    """Those of the named flags that were set."""
    return {name: flags[name] for name in names if flags[name] is not None and flags[name] != ()}


def refuse(flags: Mapping[str, Any], names: Iterable[str], owner: str, hints: Mapping[str, str] | None = None) -> None:
    """Refuses the named flags, which belong to the command's other form."""
    for name in given(flags, names):
        raise click.UsageError(f"{flag(name)} goes with {owner} only.{(hints or {}).get(name, '')}")


def check_file_flags(file: BinaryIO, flags: Mapping[str, Any], output: Path | None, output_flag: str) -> None:
    if flags["timezone"] is None:
        raise click.UsageError("Give the load's --timezone, such as America/New_York: its days are local days.")
    if flags["provider"] and None in (flags["latitude"], flags["longitude"]):
        raise click.UsageError("--provider needs --latitude and --longitude.")
    sources = {"FILE": file, **{flag(name): flags[name] for name in ("weather_file", "weather_forecasts")}}
    for name, source in sources.items():
        if source and output and output.exists() and Path(source.name).is_file() and output.samefile(source.name):
            raise click.UsageError(f"{output_flag} names {name} itself, which would be lost. Choose another name.")


def reading(flags: Mapping[str, Any]) -> dict[str, Any]:
    """As an upload's parameters."""
    return {name.removeprefix("file_"): value for name, value in given(flags, READING).items()}


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def reading_hint(detail: str) -> str:
    """A refusal names an upload's parameters as the API does. This names their flags."""
    # A plain word such as "label" is a parameter only where a value follows it.
    mentioned = re.findall(r"[a-z]+_[a-z]+|[a-z]+(?==)", detail)
    named = [name for name in READING if name.removeprefix("file_") in mentioned]
    flags = [*map(flag, named), *["--no-cumulative"] * ("cumulative=false" in detail)]
    return f" Here, use {' or '.join(flags)}." if flags else ""


def parsed_params(pairs: Iterable[str]) -> dict[str, Any]:
    """From NAME=VALUE. A value is a number, true or false where it reads as one, and else text."""
    params = {}
    for pair in pairs:
        name, equals, text = pair.partition("=")
        if not (name and equals):
            raise click.BadParameter(f"{pair!r} is not NAME=VALUE, such as cpm=2.", param_hint="--param")
        try:
            value = json.loads(text)
            params[name] = value if isinstance(value, int | float) and math.isfinite(value) else text
        except (ValueError, OverflowError, RecursionError):
            params[name] = text
    return params


def chosen_format(form: str | None, as_json: bool, output: Path | None, suffixes: Mapping[str, str]) -> str:
    """By the flags, else by the name of the output file, else text."""
    if as_json and form not in (None, "json"):
        raise click.UsageError(f"--json and --format {form} disagree. Give one of them.")
    return "json" if as_json else form or suffixes.get(output.suffix.lower() if output else "", "text")


def read_file(file: BinaryIO) -> bytes:
    from forecasting.ingest.limits import MAX_BYTES

    content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise Failure(f"{file.name} is over the limit of {MAX_BYTES // 2**20} MiB. Compress it, or split it.")
    return content
