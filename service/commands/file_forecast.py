"""``clearload forecast FILE``: from a file to a forecast, with no server."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, BinaryIO, cast

import numpy as np

from forecasting import METHODS, Model, require_fresh, train
from forecasting.core.clock import DAY
from forecasting.errors import InvalidInput, StaleLoad
from forecasting.formatting.text import forecast_text
from forecasting.history import History
from forecasting.request import MAX_DAYS_AHEAD, Options, checked_request
from forecasting.results import Forecast
from service.commands import file_weather, options
from service.commands.file_history import Files, as_failure, merged, read_files
from service.commands.forms import plain_form
from service.commands.report import chart_period, html_report
from service.commands.terminal import note, progress_bar
from service.operations.forecasts.documents import bare_document
from service.providers.registry import CREDITS

_WEEKLY_METHOD = "hierarchical"


def file_forecast(file: BinaryIO, flags: Mapping[str, Any], request: Mapping[str, Any], form: str) -> str:
    files = read_files(file, flags)
    with as_failure():
        history, forecast = _forecast(files, flags, cast(Options, request))
    credit = CREDITS.get(flags["provider"])
    if form == "text":
        return forecast_text(forecast) if credit is None else f"{forecast_text(forecast).rstrip()}\n\n{credit}\n"
    document = bare_document(forecast) | ({"weather_credit": asdict(credit)} if credit else {})
    if form != "html":
        return plain_form(document, form, flags)
    shown = history.between(*chart_period(document))
    load = [None if np.isnan(value) else value for value in shown.load.tolist()]
    return html_report(
        Path(file.name).name, document, list(zip(map(shown.settings.clock.text, shown.times), load, strict=True))
    )


def _forecast(files: Files, flags: Mapping[str, Any], request: Options) -> tuple[History, Forecast]:
    history, product, now = files.history, flags["product"], file_weather.now()
    clock = history.settings.clock
    if flags["as_of"] not in (None, "latest"):
        as_of = clock.time(flags["as_of"], "as_of")
    else:
        # A provider's forecast is of now, and tomorrow is then the real one.
        as_of = now if flags["provider"] and flags["as_of"] is None else files.load_span[1]
    # What the forecast would refuse is refused before any request, and before the wait for training.
    checked_request(clock, product, as_of, request)
    _require_fresh(history, as_of, flags)
    method = flags["method"] or (_WEEKLY_METHOD if product not in METHODS["auto"].products else "auto")
    if method in METHODS and product not in METHODS[method].products:
        raise InvalidInput(f"The method {method} serves {', '.join(METHODS[method].products)}, but not {product}.")
    params = options.parsed_params(flags["param"])
    if flags["provider"]:
        until = as_of + (MAX_DAYS_AHEAD + 1) * DAY if as_of < now else now
        history = file_weather.with_fetched_weather(files, flags, until, now if as_of >= now else None)
        if as_of < now:
            note("No weather forecast was fetched, since today's was not known at --as-of. Leave that out to get one.")
    runs = sorted((*history.issues, *files.runs_ahead(as_of)), key=lambda run: run.issued_at)
    history = replace(history, issues=tuple(runs))
    like = {Path(file.name).name: _lender(file, history, as_of, flags) for file in flags["like"]}
    with progress_bar(f"Training {method}") as progress:
        model = train(history.cut(None, as_of), method, params, progress, like=like)
    return history, model.forecast(history, product, as_of=clock.local(as_of), **request)


def _lender(file: BinaryIO, borrower: History, as_of: int, flags: Mapping[str, Any]) -> Model:
    """It is read at the borrower's resolution, and takes the borrower's weather wherever it has none."""
    changes = {
        "resolution_minutes": borrower.settings.resolution_minutes,
        "weather_file": None,
        "weather_forecasts": None,
    }
    files = read_files(file, {**flags, **changes})
    history = file_weather.with_fetched_weather(files, flags, as_of, None) if flags["provider"] else files.history
    history = merged(replace(borrower, load=np.full(len(borrower.load), np.nan)), history)
    with progress_bar(f"Training auto on {Path(file.name).name}") as progress:
        return train(history.cut(None, as_of), "auto", options.parsed_params(flags["param"]), progress)


def _require_fresh(history: History, as_of: int, flags: Mapping[str, Any]) -> None:
    span = history.cut(None, as_of).load_span
    try:
        require_fresh(history.settings, span and span[1], as_of)
    except StaleLoad as error:
        if flags["provider"] and flags["as_of"] is None:
            hint = "With --provider, the forecast is made now. --as-of latest makes it from the end of the load."
            raise StaleLoad(f"{error.detail} {hint}") from error
        raise
