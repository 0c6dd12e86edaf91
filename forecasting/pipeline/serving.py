"""The first and the last step of every forecast."""

from collections.abc import Iterable
from dataclasses import dataclass

from forecasting.core.clock import Moment
from forecasting.core.sampled_curve import SampledCurve
from forecasting.errors import NotEnoughData, Notice
from forecasting.history import History
from forecasting.pipeline.calendar_warnings import calendar_warnings
from forecasting.pipeline.what_if import what_if_of
from forecasting.request import Options, Request, WhatIf, checked_request
from forecasting.results import Forecast, Point


@dataclass(frozen=True)
class Outcome:
    """What the pipeline makes of a request."""

    points: tuple[Point, ...]
    weather_source: str
    warnings: tuple[Notice, ...]
    curve: SampledCurve | None = None


def asked(history: History, product: str, as_of: Moment, options: Options) -> Request:
    clock = history.settings.clock
    if not isinstance(given := options.get("what_if"), WhatIf | None):
        options = {**options, "what_if": what_if_of(given, history.settings)}
    if not (isinstance(as_of, str) and as_of == "latest"):
        return checked_request(clock, product, clock.time(as_of, "as_of"), options)
    if (span := history.load_span) is None:
        raise NotEnoughData("There is no load to forecast from. Upload some.")
    return checked_request(clock, product, span[1], options, latest=True)


def reported(history: History, request: Request, method: str, outcome: Outcome, warnings: Iterable[Notice]) -> Forecast:
    settings = history.settings
    outages = [
        Notice("outage_ahead", f"The outage {event.name!r} is not in this forecast. Enter an adjustment for it.")
        for event in history.events
        if event.kind == "outage" and event.start < request.end and request.start < event.end
    ]
    if request.what_if is not None and outcome.weather_source == "none":
        detail = f"This {method} forecast uses no weather, so the what-if changed nothing."
        warnings = [*warnings, Notice("what_if_unused", detail)]
    return Forecast(
        request.product,
        method,
        settings.clock.local(request.as_of),
        settings.energy_unit if request.product == "energy" else settings.unit,
        outcome.weather_source,
        (*outcome.warnings, *warnings, *outages, *calendar_warnings(settings, request)),
        outcome.points,
        outcome.curve,
    )
