"""A warmer or colder day, and what a dispatcher knows that the model does not."""

from typing import Any

from forecasting.request import MAX_TEMPERATURE_OFFSET, WhatIf
from service.api.blueprint import context
from service.console import query
from service.console.blueprint import routes
from service.console.forecast_origin import ForecastOrigin, carried
from service.console.load_chart import load_chart, timeline_of
from service.console.pages.forecast import model_choices, no_load
from service.console.paging import Page, page_of
from service.console.rendering import render_series
from service.operations.series import annotations, series
from service.storage.series.annotations import Annotations, adjustments, events

PAGE_SIZE = 8
_WHAT_IF_CELSIUS = 3


@routes.get("/series/<series_id>/what-if")
def what_if(series_id: str) -> str:
    overview = series.get(context(), series_id)
    if (origin := ForecastOrigin.asked(overview)) is None:
        return no_load(overview, "what_if")
    usual = round(_WHAT_IF_CELSIUS * overview.series.settings.degree)
    offset = query.number("offset", -MAX_TEMPERATURE_OFFSET, MAX_TEMPERATURE_OFFSET)
    offset = usual if offset is None else offset
    scenario = WhatIf(temperature_offset=offset)
    curve, problem = origin.attempt("curve", what_if=scenario)
    chart, totals = None, []
    if curve:
        plain = origin.forecast("curve").forecast.points
        chart = load_chart(origin, timeline_of(origin, 1, curve), plain, None, curve.forecast.points)
        for product in ("peak", "energy"):
            before, after = origin.attempt(product)[0], origin.attempt(product, what_if=scenario)[0]
            if before and after:
                totals.append((product, before, after))
    return render_series(
        "what_if.html",
        overview,
        origin=origin,
        carried=carried(),
        choices=model_choices(series_id),
        offset=offset,
        presets=[-2 * usual, -usual, usual, 2 * usual],
        largest=MAX_TEMPERATURE_OFFSET,
        curve=curve,
        problem=problem,
        chart=chart,
        totals=totals,
    )


@routes.get("/series/<series_id>/adjust")
def adjust(series_id: str) -> str:
    overview = series.get(context(), series_id)
    if (origin := ForecastOrigin.asked(overview)) is None:
        return no_load(overview, "adjust")
    curve, problem = origin.attempt("curve")
    clock = origin.clock
    return render_series(
        "adjust.html",
        overview,
        origin=origin,
        carried=carried(),
        curve=curve,
        problem=problem,
        chart=curve and load_chart(origin, timeline_of(origin, 0, curve), curve.forecast.points),
        edges=range(clock.floor(origin.as_of), origin.end + 1, clock.step),
        adjustments=_page(adjustments, series_id, "adjustments"),
        events=_page(events, series_id, "events"),
    )


def _page(rows: Annotations[Any], series_id: str, name: str) -> Page[Any]:
    found = annotations.listed(context(), rows, series_id, before=query.whole(name), limit=PAGE_SIZE + 1)[1]
    return page_of(found, PAGE_SIZE, lambda each: each.key, name)
