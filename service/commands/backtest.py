"""``clearload backtest``."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, BinaryIO

import click

from service.commands import options
from service.commands.terminal import deliver, json_text, note, number, say, show_table

_PLAN = ("product", "start", "end", "training_start", "issue_time", "days_ahead", "refit_days", "weather")
_HEADER = ("Points", "MAPE %", "MAE", "RMSE", "Bias", "Pinball", "90% band holds", "Skill")


@click.command()
@click.argument("file", type=click.File("rb"), required=False)
@click.option("--series", metavar="ID", help="Ask a running service for this series, in place of FILE.")
@click.option("--method", "methods", multiple=True, default=("auto",), help="May be repeated, to compare several.")
@click.option("--param", multiple=True, metavar="[METHOD.]NAME=VALUE", help="Such as gmdh.cpm=2. May be repeated.")
@click.option("--product", help="next-day, peak, energy, next-hour or weekly.  [default: the first that all serve]")
@click.option("--start", metavar="DATE", help="The first day to forecast.  [default: 28 days before the end]")
@click.option("--end", metavar="DATE", help="Left out.  [default: after the last whole day of load]")
@click.option("--training-start", metavar="DATE", help="Train on nothing earlier.")
@click.option("--issue-time", metavar="HH:MM", help="Local, on the day before.  [default: the midnight that ends it]")
@click.option("--days-ahead", type=int, help="3 issues Monday's forecast on Friday.  [default: 1]")
@click.option("--refit-days", type=int, help="Train again after this many days.  [default: never]")
@click.option(
    "--weather",
    type=click.Choice(("known", "observed")),
    help="What was known at each forecast origin, or what was later measured.  [default: known]",
)
@click.option(
    "--by", multiple=True, type=click.Choice(("hour", "day-type", "month")), help="Add a table. May be repeated."
)
@click.option("--points", type=options.OutputPath(), help="Write every point to this CSV file.")
@options.wait_option
@options.json_option
@options.service_options
@options.source_options
@options.settings_options
@options.reading_options
def backtest(file: BinaryIO | None, series: str | None, methods: tuple[str, ...], **flags: Any) -> None:
    """Replay a past period, from a file or in a running service.

    It waits, and prints each method's errors. Ctrl-C cancels the backtest. The flags from --weather-file on go with
    FILE, which needs no server.
    """
    plan = {"methods": methods, "params": _params(methods, flags["param"]), **options.given(flags, _PLAN)}
    if file is not None and series is None:
        _of_file(file, plan, flags)
    elif series is not None and file is None:
        _of_series(series, plan, flags)
    else:
        raise click.UsageError("Give either FILE and --timezone, or --series to ask a running service.")


def _of_file(file: BinaryIO, plan: Mapping[str, Any], flags: Mapping[str, Any]) -> None:
    if flags["no_wait"]:
        raise click.UsageError("--no-wait goes with --series only.")
    options.check_file_flags(file, flags, flags["points"], "--points")
    from service.commands.file_backtest import file_backtest

    found, points = file_backtest(file, flags, plan)
    _show(f"Backtest of {Path(file.name).name}", found, flags)
    if flags["points"]:
        deliver(points, flags["points"])


def _of_series(series: str, plan: dict[str, Any], flags: Mapping[str, Any]) -> None:
    from service.commands.remote import Remote, path_of

    options.refuse(flags, (*options.SOURCES, *options.SETTINGS, *options.READING), "FILE")
    if flags["no_wait"] and (flags["points"] or flags["by"]):
        raise click.UsageError("--points and --by need the result, so they do not go with --no-wait.")
    remote = Remote(flags["url"], flags["key"])
    job = remote.json("POST", path_of("series", series, "backtests"), plan)
    if flags["no_wait"]:
        say(json_text(job) if flags["as_json"] else job["id"])
        return
    path = path_of("backtests", remote.wait(job, "Backtesting")["backtest_id"])
    found = remote.json("GET", path)
    _show(f"Backtest {found['id']} of {found['series']}", found, flags)
    if flags["points"]:
        deliver(remote.text(f"{path}/points"), flags["points"])


def _params(methods: Sequence[str], pairs: Sequence[str]) -> dict[str, dict[str, Any]]:
    params: dict[str, dict[str, Any]] = {}
    for dotted, value in options.parsed_params(pairs).items():
        method, _, name = dotted.rpartition(".")
        if not method and len(methods) > 1:
            raise click.BadParameter(f"say whose it is, as in {methods[-1]}.{name}={value}.", param_hint="--param")
        params.setdefault(method or methods[0], {})[name] = value
    return params


def _show(title: str, found: Mapping[str, Any], flags: Mapping[str, Any]) -> None:
    if flags["as_json"]:
        say(json_text(found))
        return
    plan, results = found["plan"], found["results"]
    issued = f", issued at {plan['issue_time']}" if plan["issue_time"] else ""
    say(title)
    say(f"{plan['product']} from {plan['start']} to {plan['end']}{issued}, with {plan['weather']} weather")
    say(f"Errors are in {found['unit']}.")
    say()
    labelled = [pair for result in results for pair in _labelled(result)]
    show_table(("Method", *_HEADER), ([label, *_cells(figures)] for label, figures in labelled))
    if len(labelled) > len(results):
        say("Weather with no stored forecast was estimated. With real ones, expect an error between the two rows.")
    if peaks := [[label, *_peak_cells(figures["peak"])] for label, figures in labelled if figures["peak"]]:
        say()
        show_table(("Daily peak", "Days", "MAPE %", "MAE", "Bias", "Minutes off", "Within an hour"), peaks)
    for name in (each.replace("-", "_") for each in flags["by"]):
        rows = [(group, result["method"]) for result in results for group in result[f"by_{name}"]]
        rows.sort(key=lambda row: row[0][name])
        say()
        header = (name.replace("_", " ").capitalize(), "Method", *_HEADER)
        show_table(header, ([group[name], method, *_cells(group)] for group, method in rows), labels=2)
    _remarks(found)


def _labelled(result: Mapping[str, Any]) -> list[tuple[str, Mapping[str, Any]]]:
    method, on_measured = result["method"], result.get("on_measured_weather")
    estimated = any(tally["code"] == "weather_estimated" for tally in result["warnings"])
    first = (f"{method}, estimated weather" if estimated else method, result["overall"])
    return [first, (f"{method}, measured weather", on_measured)] if on_measured else [first]


def _cells(figures: Mapping[str, Any]) -> list[str]:
    errors = (number(figures[name]) for name in ("mape", "mae", "rmse", "bias", "pinball"))
    return [f"{figures['count']:,}", *errors, _percent(figures["coverage"].get("90")), number(figures["skill"])]


def _peak_cells(peak: Mapping[str, Any]) -> list[str]:
    errors = (number(peak[name]) for name in ("mape", "mae", "bias", "timing_minutes"))
    return [f"{peak['count']:,}", *errors, _percent(peak["within_hour"])]


def _percent(value: float | None) -> str:
    return "-" if value is None else f"{value:.1f}%"


def _remarks(found: Mapping[str, Any]) -> None:
    if unscored := [f"{count:,} {reason}" for reason, count in found["unscored"].items() if count]:
        note(f"Intervals not scored: {', '.join(unscored)}.")
    for reason in {result["overall"]["mape_reason"] for result in found["results"]} - {None}:
        note(f"No MAPE: {reason}")
    for result in found["results"]:
        for title, name in (("Warning", "warnings"), ("Skipped", "skipped")):
            for tally in result[name]:
                note(f"{title} ({result['method']}, {tally['count']:,} of the forecasts): {tally['detail']}")
