"""``clearload forecast FILE``: from a file to a forecast, with no server."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO, cast

import numpy as np

from forecasting import METHODS, require_fresh, train
from forecasting.core.arrays import Floats
from forecasting.core.clock import LATEST
from forecasting.errors import ForecastingError, InvalidInput, NotEnoughData
from forecasting.formatting.text import forecast_text
from forecasting.history import History, WeatherIssue
from forecasting.ingest import ReadOptions, Upload, read_upload
from forecasting.request import Options, checked_request
from forecasting.results import Forecast
from forecasting.series import RESOLUTIONS, SeriesSettings
from service.commands import options
from service.commands.forms import plain_form
from service.commands.report import chart_period, html_report
from service.commands.terminal import Failure, note, progress_bar, warn
from service.operations.forecasts.documents import bare_document

_WEEKLY_METHOD = "hierarchical"


def file_forecast(file: BinaryIO, flags: Mapping[str, Any], request: Mapping[str, Any], form: str) -> str:
    try:
        history, as_of = _history(file, flags)
    except ForecastingError as error:
        raise Failure(error.detail + options.reading_hint(error.detail), error.code) from error
    try:
        forecast = _forecast(history, as_of, flags, cast(Options, request))
    except ForecastingError as error:
        raise Failure(error.detail, error.code) from error
    if form == "text":
        return forecast_text(forecast)
    document = bare_document(forecast)
    if form != "html":
        return plain_form(document, form)
    shown = history.between(*chart_period(document))
    load = [None if np.isnan(value) else value for value in shown.load.tolist()]
    return html_report(
        Path(file.name).name, document, list(zip(map(shown.settings.clock.text, shown.times), load, strict=True))
    )


def _history(file: BinaryIO, flags: Mapping[str, Any]) -> tuple[History, int]:
    """The history, and the forecast origin."""
    settings = SeriesSettings(**options.given(flags, options.SETTINGS))
    upload = _read(file, settings, ReadOptions(**options.reading(flags)))
    if "load" not in upload.readings:
        raise NotEnoughData("The file holds no load. Name its column with load_column.")
    if flags["resolution_minutes"] is None:
        settings = replace(settings, resolution_minutes=_resolution(upload, settings))
    sources = [upload.readings]
    if flags["weather_file"] is not None:
        sources.insert(0, _read(flags["weather_file"], settings, ReadOptions(), weather_only=True).readings)
    history = _merged([History.from_readings(settings, each) for each in sources])
    if history.load_span is None:
        raise NotEnoughData("No interval is even half measured. Check interval_minutes.")
    start, end = history.load_span
    note(
        f"Read the load ({upload.interpretation.columns.get('load', 'load')!r}) from {settings.clock.text(start)} to "
        f"{settings.clock.text(end)}, as {settings.unit} at {settings.resolution_minutes} minutes, with "
        f"{', '.join(history.weather) or 'no weather'}."
    )
    as_of = end if flags["as_of"] in (None, "latest") else settings.clock.time(flags["as_of"], "as_of")
    # Weather ahead is a forecast, and the bands must allow for its error. Weather beside load was measured.
    outlooks = [(each, as_of) for each in sources[:-1]] + [(upload.readings, max(as_of, end))]
    issues = (
        WeatherIssue(as_of, {name: found.between(since, LATEST) for name, found in each.items() if name != "load"})
        for each, since in outlooks
    )
    return replace(history, issues=tuple(issues)), as_of


def _read(file: BinaryIO, settings: SeriesSettings, how: ReadOptions, *, weather_only: bool = False) -> Upload:
    upload = read_upload(options.read_file(file), settings, how, weather_only=weather_only, one_run=True)
    warn(map(vars, upload.warnings))
    return upload


def _resolution(upload: Upload, settings: SeriesSettings) -> int:
    """The finest at which every reading of load fits within one interval."""
    load = upload.readings["load"]
    for minutes in RESOLUTIONS:
        clock = replace(settings, resolution_minutes=minutes).clock
        if (clock.floor(load.starts) == clock.floor(load.starts + load.seconds - 1)).all():
            return minutes
    return settings.resolution_minutes


def _merged(histories: list[History]) -> History:
    """Where several have a value, the last one's."""
    start, end = min(each.start for each in histories), max(each.end for each in histories)
    columns: dict[str, Floats] = {}
    for history in histories:
        for name in ("load", *history.weather):
            values = history.values(name, start, end)
            columns[name] = np.where(np.isnan(values), columns.get(name, values), values)
    return History(histories[0].settings, start, columns.pop("load"), columns)


def _forecast(history: History, as_of: int, flags: Mapping[str, Any], request: Options) -> Forecast:
    clock, product = history.settings.clock, flags["product"]
    known = replace(history.cut(None, as_of), issues=())
    # What the forecast would refuse is refused before the wait for training.
    checked_request(clock, product, as_of, request)
    require_fresh(history.settings, known.load_span and known.load_span[1], as_of)
    method = flags["method"] or (_WEEKLY_METHOD if product not in METHODS["auto"].products else "auto")
    if method in METHODS and product not in METHODS[method].products:
        raise InvalidInput(f"The method {method} serves {', '.join(METHODS[method].products)}, but not {product}.")
    with progress_bar(f"Training {method}") as progress:
        model = train(known, method, options.parsed_params(flags["param"]), progress)
    return model.forecast(history, product, as_of=clock.local(as_of), **request)
