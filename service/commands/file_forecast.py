"""``clearload forecast FILE``: from a file to a forecast, with no server."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO, cast

import numpy as np

from forecasting import METHODS, require_fresh, train
from forecasting.arrays import Floats
from forecasting.errors import ForecastingError, InvalidInput, NotEnoughData
from forecasting.explanations.text import forecast_text
from forecasting.history import History, WeatherIssue
from forecasting.ingest import ReadOptions, Upload, read_upload
from forecasting.request import Options, checked_request
from forecasting.results import Forecast
from forecasting.series import RESOLUTIONS, SeriesSettings
from service.commands import options
from service.commands.forms import plain_form
from service.commands.report import chart_period, html_report
from service.commands.terminal import Failure, note, progress_bar, warn
from service.operations.forecast_documents import bare_document

_WEEKLY_METHOD = "hierarchical"


def file_forecast(file: BinaryIO, flags: Mapping[str, Any], request: Mapping[str, Any], form: str) -> str:
    try:
        history = _history(file, flags)
    except ForecastingError as error:
        raise Failure(error.detail + options.reading_hint(error.detail), error.code) from error
    try:
        forecast = _forecast(history, flags, cast(Options, request))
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


def _history(file: BinaryIO, flags: Mapping[str, Any]) -> History:
    settings = SeriesSettings(**options.given(flags, options.SETTINGS))
    upload = read_upload(options.read_file(file), settings, ReadOptions(**options.reading(flags)))
    if "load" not in upload.readings:
        raise NotEnoughData("The file holds no load. Name its column with load_column.")
    if flags["resolution_minutes"] is None:
        settings = replace(settings, resolution_minutes=_resolution(upload, settings))
    uploads = [upload]
    if flags["weather_file"] is not None:
        uploads.insert(0, read_upload(options.read_file(flags["weather_file"]), settings, weather_only=True))
    for each in uploads:
        warn(map(vars, each.warnings))
    history = _merged([History.from_readings(settings, each.readings) for each in uploads])
    if len(uploads) > 1:
        # As a forecast that was always known, it also serves when as_of lies before the end of the load.
        history = replace(history, issues=(WeatherIssue(history.start, uploads[0].readings),))
    load, column = upload.readings["load"], upload.interpretation.columns.get("load", "load")
    note(
        f"Read {len(load):,} readings of {column!r} from {settings.clock.text(load.starts[0])}, as {settings.unit} at "
        f"{settings.resolution_minutes} minutes, with {', '.join(history.weather) or 'no weather'}."
    )
    return history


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


def _forecast(history: History, flags: Mapping[str, Any], request: Options) -> Forecast:
    clock, product, span = history.settings.clock, flags["product"], history.load_span
    if span is None:
        raise NotEnoughData("No interval is even half measured. Check interval_minutes.")
    moment = flags["as_of"] or "latest"
    as_of = span[1] if moment == "latest" else clock.time(moment, "as_of")
    known = history.cut(None, as_of)
    # What the forecast would refuse is refused before the wait for training.
    checked_request(clock, product, as_of, request)
    require_fresh(history.settings, known.load_span and known.load_span[1], as_of)
    method = flags["method"] or (_WEEKLY_METHOD if product not in METHODS["auto"].products else "auto")
    if method in METHODS and product not in METHODS[method].products:
        raise InvalidInput(f"The method {method} serves {', '.join(METHODS[method].products)}, but not {product}.")
    with progress_bar(f"Training {method}") as progress:
        model = train(known, method, options.parsed_params(flags["param"]), progress)
    return model.forecast(history, product, as_of=moment, **request)
