"""Every series, a page at a time, and the form for a new one."""

import math
from collections.abc import Iterator

from forecasting.core.timezones import timezone_names
from forecasting.errors import ForecastingError
from forecasting.series import RESOLUTIONS
from service.api import access
from service.api.blueprint import context
from service.console import attention, query
from service.console.attention import Concern
from service.console.blueprint import routes
from service.console.forecast_origin import ForecastOrigin
from service.console.remedies import advice
from service.console.rendering import render, render_series
from service.operations.forecasts import accuracy
from service.operations.series import series
from service.operations.series.series import Overview
from service.operations.weather import stations
from service.storage.ids import PATTERN, is_id

PAGE_SIZE = 25
_BATCH = 1000
_SCORED = ("next-day", "curve", "peak", "energy", "next-hour", "weekly")
"""The first of these that was issued stands for the series' accuracy."""


@routes.get("/")
@access.filters_series
def overview() -> str:
    now, sought = context().now(), (query.text("q") or "").casefold()
    only_flagged = query.choice("show", ("all", "flagged")) == "flagged"
    everything = [(each, attention.at_a_glance(each, now)) for each in _visible()]
    rows = [
        (each, concerns)
        for each, concerns in everything
        if (concerns or not only_flagged) and sought in f"{each.series.id} {each.series.description or ''}".casefold()
    ]
    pages = max(math.ceil(len(rows) / PAGE_SIZE), 1)
    page = min(query.whole("page") or 1, pages)
    return render(
        "overview.html",
        rows=rows[(page - 1) * PAGE_SIZE : page * PAGE_SIZE],
        total=len(everything),
        flagged=sum(bool(concerns) for _, concerns in everything),
        has_stations=bool(stations.listed(context(), None, 1)),
        page=page,
        pages=pages,
    )


@routes.get("/series/<series_id>/row")
def row(series_id: str) -> str:
    """A series' whole row. It costs a forecast, so the overview asks for each once it is on the screen."""
    found = series.get(context(), series_id)
    concerns = [*attention.at_a_glance(found, context().now()), *attention.in_work(series_id)]
    origin = peak = scored = None
    try:
        if origin := ForecastOrigin.present(found):
            peak = origin.forecast("peak")
            concerns += attention.in_forecast(peak) if origin.kind == "live" else []
    except ForecastingError as error:
        concerns.append(Concern("No forecast", "alarm", "forecast", advice(error)))
    try:
        report = accuracy.report(context(), series_id)
    except ForecastingError as error:
        concerns.append(Concern("Not scored", "warning", "accuracy", advice(error)))
    else:
        concerns += attention.in_accuracy(report)
        products = [each for each in report.products if each.overall.count]
        scored = min(products, key=lambda each: _SCORED.index(each.product), default=None)
    concerns.sort(key=lambda concern: concern.level)
    return render_series("row.html", found, concerns=concerns, origin=origin, peak=peak, scored=scored)


@routes.get("/new")
@access.filters_series
def new_series() -> str:
    access.caller().require_role("write")
    return render("new_series.html", id_pattern=PATTERN.replace("_-", r"_\-"), **settings_choices())


@routes.get("/new/taken")
@access.filters_series
def taken() -> dict[str, bool]:
    """Whether a name is in use. The API's 404 would say so too, but as an error in the browser's log."""
    name = query.text("series") or ""
    access.caller().require_series(name)
    return {"taken": is_id(name) and bool(series.listed(context(), None, 1, [name]))}


def settings_choices() -> dict[str, object]:
    zones = sorted(zone for zone in timezone_names() if "/" in zone or zone == "UTC")
    return {"zones": zones, "resolutions": RESOLUTIONS}


def _visible() -> Iterator[Overview]:
    after = None
    while batch := series.listed(context(), after, _BATCH, access.caller().series):
        yield from batch
        after = batch[-1].series.id
