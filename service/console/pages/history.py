"""A chart of the stored readings, with those that cleaning sets aside."""

from typing import Any

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import day_date
from forecasting.errors import InvalidInput
from service.api.blueprint import context
from service.console import query, wording
from service.console.blueprint import routes
from service.console.pages.forecast import no_load
from service.console.point_chart import clock_faces, trace
from service.console.rendering import render_series
from service.operations.series import series
from service.operations.series.charted import FlaggedReadings, flagged_readings
from service.storage.series.series import Series

DEFAULT_DAYS = 28
MOST_POINTS = 4000
"""Of a line or of its markers: about two for each pixel of a wide screen."""
_LISTED_FLAGS = 50


@routes.get("/series/<series_id>/data/history")
def history(series_id: str) -> str:
    overview = series.get(context(), series_id)
    if "load" not in overview.spans:
        return no_load(overview, "data")
    known = ("load", *overview.series.settings.weather_variables)
    variables = [name for name in known if name in overview.spans]
    variable, clock = query.choice("variable", variables), overview.series.clock
    span, start, end = overview.spans[variable], query.day("start"), query.day("end")
    stored = clock.day_of(span.start), clock.first_day_from(span.end)
    last = stored[1] if end is None else clock.day_of(clock.time(end, "end"))
    first = (
        max(last - DEFAULT_DAYS, min(stored[0], last - 1))
        if start is None
        else clock.day_of(clock.time(start, "start"))
    )
    if first >= last:
        raise InvalidInput("The period's end must come after its start. Pick other days.")
    found = flagged_readings(context(), overview.series, variable, clock.day_start(first), clock.day_start(last))
    return render_series(
        "history.html",
        overview,
        variables=variables,
        variable=variable,
        period=(day_date(first), day_date(last)),
        stored=[*map(day_date, stored)],
        traces=_traces(overview.series, found) if not np.isnan(found.values).all() else None,
        thinned=len(found.times) > MOST_POINTS,
        flag_count=len(found.flags),
        flags=[
            (flag, day_date(clock.day_of(flag.start) - 2), day_date(clock.day_of(flag.end) + 3))
            for flag in found.flags[::-1][:_LISTED_FLAGS]
        ],
    )


def _traces(charted: Series, found: FlaggedReadings) -> list[dict[str, Any]]:
    clock, times, values = charted.clock, found.times, found.values
    reasons = np.full(len(times), "", object)
    for flag in found.flags:
        reasons[slice(*np.searchsorted(times, [flag.start, flag.end]))] = wording.words(flag.reason)
    # Coarser weather has empty intervals between its readings, and those are no gaps.
    drawn = np.flatnonzero(~np.isnan(values) | (reasons != ""))
    line = drawn[_extremes(values[drawn])]
    traces = [trace("As stored", "line", "quiet", clock_faces(clock, times[line].tolist()), values[line].tolist())]
    gaps = np.where(np.isnan(values), np.nanmin(values), np.nan)
    for name, colour, heights in (("Set aside", "alarm", values), ("Missing", "peak", gaps)):
        marked = np.flatnonzero((reasons != "") & ~np.isnan(heights))
        if len(marked := marked[_extremes(heights[marked])]):
            faces = clock_faces(clock, times[marked].tolist())
            traces.append(trace(name, "crosses", colour, faces, heights[marked].tolist(), reasons[marked].tolist()))
    return traces


def _extremes(values: Floats) -> Ints:
    """The places to draw: all, or else the lowest and the highest of each stretch, so that no spike is lost."""
    if len(values) <= MOST_POINTS:
        return np.arange(len(values))
    low, high = np.nan_to_num(values, nan=np.inf), np.nan_to_num(values, nan=-np.inf)
    stretches = np.array_split(np.arange(len(values)), MOST_POINTS // 2)
    return np.unique([(each[low[each].argmin()], each[high[each].argmax()]) for each in stretches])
