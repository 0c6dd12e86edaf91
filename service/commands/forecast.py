"""``clearload forecast``."""

from pathlib import Path
from typing import Any, BinaryIO

import click

from service.commands import options
from service.commands.terminal import deliver

_SUFFIXES = {".csv": "csv", ".json": "json", ".html": "html", ".htm": "html"}
_REQUEST = (
    *("date", "hours", "weeks", "threshold", "month_peak", "quantiles"),
    *("weather", "with_weather", "compare", "members"),
)
_FILE_ONLY = ("method", "param", "like", *options.SOURCES, *options.SETTINGS, *options.READING)


def _levels(context: click.Context, parameter: click.Parameter, text: str | None) -> list[float] | None:
    try:
        return None if text is None else [float(level) for level in text.split(",")]
    except ValueError:
        raise click.BadParameter("list levels such as 0.05,0.5,0.95.") from None


def _names(context: click.Context, parameter: click.Parameter, text: str | None) -> list[str] | None:
    return None if text is None else text.split(",")


@click.command()
@click.argument("file", type=click.File("rb"), required=False)
@click.option("--series", metavar="ID", help="Ask a running service for this series, in place of FILE.")
@click.option("--product", default="next-day", help="next-hour, next-day, peak, energy, curve or weekly.")
@click.option("--as-of", metavar="TIME|latest", help="The forecast origin.  [default: latest for FILE, else now]")
@click.option("--date", metavar="DATE", help="A local day, up to 7 days on. peak and energy also serve today.")
@click.option("--hours", type=int, help="For curve.  [default: 48]")
@click.option("--weeks", type=int, help="For weekly.  [default: 4]")
@click.option("--threshold", type=float, help="For peak: add the probability of exceeding this load.")
@click.option("--month-peak", is_flag=True, default=None, help="For peak: add the chance that it is the month's.")
@click.option("--quantiles", metavar="LEVELS", callback=_levels, help="Such as 0.05,0.5,0.95.")
@click.option(
    "--weather",
    type=click.Choice(("known", "observed")),
    help="What was known at the forecast origin, or what was later measured.  [default: known]",
)
@click.option("--explain", is_flag=True, help="Add the reasons for each point.")
@click.option(
    "--compare",
    metavar="previous-day|DATE",
    help="Add the change from that day, by cause.  [default: previous-day for text and HTML]",
)
@click.option("--with-weather", is_flag=True, default=None, help="Add the weather that the model used for each point.")
@click.option(
    "--format",
    "form",
    type=click.Choice(("text", "csv", "json", "html")),
    help="html is one self-contained page, with the chart and the explanation.",
)
@click.option("--output", "-o", type=options.OutputPath(), help="Write to this file; its ending picks the format.")
@click.option("--csv-columns", metavar="NAMES", callback=_names, help="Exactly these, such as start,value,q0.95.")
@click.option("--csv-delimiter", type=click.Choice(("comma", "semicolon", "tab", "pipe")), help="[default: comma]")
@click.option("--csv-decimal", type=click.Choice(("point", "comma")), help="[default: point]")
@click.option("--csv-timezone", metavar="ZONE", help="Of the CSV's times, such as UTC.  [default: the series']")
@options.json_option
@click.option("--members", is_flag=True, default=None, help="With --series, for a total: add each member's forecast.")
@click.option("--model", metavar="ID|METHOD", help="With --series.  [default: the active one]")
@options.service_options
@click.option("--method", help="With FILE, as are all that follow: the method to train.  [default: auto]")
@click.option("--param", multiple=True, metavar="NAME=VALUE", help="One of its parameters. May be repeated.")
@click.option(
    "--like",
    type=click.File("rb"),
    multiple=True,
    metavar="FILE",
    help="The history of an older load to borrow from, laid out as FILE is. Two days of load are then enough.",
)
@options.source_options
@options.settings_options
@options.reading_options
def forecast(file: BinaryIO | None, series: str | None, form: str | None, output: Path | None, **flags: Any) -> None:
    """Forecast from a file, or ask a running service.

    With FILE it needs no server and stores nothing: it reads the file, trains a model and forecasts from the end of
    the load. Weather rows after that serve as the weather forecast. With --provider, it fetches the weather and
    forecasts from now.

    \b
      clearload forecast load.csv --timezone Europe/Paris --country FR
      clearload forecast load.csv --timezone Europe/Paris -o report.html
      clearload forecast --series north --product peak --json
    """
    form = options.chosen_format(form, flags["as_json"], output, _SUFFIXES)
    if form == "csv" and flags["explain"]:
        raise click.UsageError("CSV has no place for explanations. Use --explain with text, JSON or HTML.")
    if form == "csv" and flags["compare"]:
        raise click.UsageError("CSV has no place for comparisons. Use --compare with text, JSON or HTML.")
    if form in ("text", "html") and flags["product"] != "weekly":
        flags["compare"] = flags["compare"] or "previous-day"
    if form != "csv":
        options.refuse(flags, ("csv_columns", "csv_delimiter", "csv_decimal", "csv_timezone"), "--format csv")
    request = {**options.given(flags, _REQUEST), "explain": flags["explain"] or form == "html"}
    if file is not None and series is None:
        options.refuse(flags, ("model", "members"), "--series", {"model": " Use --method."})
        options.check_file_flags(file, flags, output, "--output")
        from service.commands.file_forecast import file_forecast

        deliver(file_forecast(file, flags, request, form), output)
    elif series is not None and file is None:
        options.refuse(flags, _FILE_ONLY, "FILE", {"method": " Use --model."})
        from service.commands.series_forecast import series_forecast

        deliver(series_forecast(series, flags, request, form), output)
    else:
        raise click.UsageError("Give either FILE and --timezone, or --series to ask a running service.")
