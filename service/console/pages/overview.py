"""Every series, a page at a time, and the form for a new one."""

import contextlib
import math
from collections import defaultdict

from forecasting.core.timezones import timezone_names
from forecasting.errors import ForecastingError
from forecasting.series import RESOLUTIONS
from service.api import access
from service.api.blueprint import context
from service.console import attention, query
from service.console.blueprint import routes
from service.console.forecast_origin import ForecastOrigin
from service.console.rendering import render, render_series
from service.operations.alerts import alerts, checking
from service.operations.series import selection, series
from service.operations.series.selection import Selection
from service.operations.weather import stations
from service.storage.ids import PATTERN, is_id

PAGE_SIZE = 25
ID_PATTERN = PATTERN.replace("_-", r"_\-")
"""As a browser wants it."""
_SCORED = ("next-day", "curve", "peak", "energy", "next-hour", "weekly")
"""The first of these that was issued stands for the series' accuracy."""


@routes.get("/")
@access.filters_series
def overview() -> str:
    sought, caller = (query.text("q") or "").casefold(), access.caller()
    only_flagged = query.choice("show", ("all", "flagged")) == "flagged"
    flagged = defaultdict(list)
    for alert in alerts.listed(context(), caller=caller):
        flagged[alert.series_id].append(alert)
    everything = series.descriptions(context(), caller.series)
    tags, tag = selection.tag_counts(context(), caller), query.text("tag")
    tagged = series.descriptions(context(), caller.series, tag) if tag in tags else {} if tag else everything
    ids = [
        name
        for name, description in tagged.items()
        if (name in flagged or not only_flagged) and sought in f"{name} {description or ''}".casefold()
    ]
    pages = max(math.ceil(len(ids) / PAGE_SIZE), 1)
    page = min(query.whole("page") or 1, pages)
    shown = series.listed(context(), None, PAGE_SIZE, ids[(page - 1) * PAGE_SIZE : page * PAGE_SIZE])
    return render(
        "overview.html",
        rows=[(each, attention.concerns(flagged.get(each.series.id, ()))) for each in shown],
        total=len(everything),
        flagged=len(flagged),
        has_stations=bool(stations.listed(context(), None, 1)),
        tags=tags,
        page=page,
        pages=pages,
    )


@routes.get("/series/<series_id>/row")
def row(series_id: str) -> str:
    """A series' whole row. It costs a forecast, so the overview asks for each once it is on the screen."""
    found = series.get(context(), series_id)
    checked = checking.check(context(), found.series)
    origin = peak = today = None
    with contextlib.suppress(ForecastingError):
        if origin := ForecastOrigin.present(found):
            peak = checked.peak if origin.kind == "live" else origin.forecast("peak")
            today = origin.today.forecast("peak") if origin.today and origin.kind == "live" else None
    products = [each for each in checked.report.products if each.overall.count] if checked.report else []
    scored = min(products, key=lambda each: _SCORED.index(each.product), default=None)
    concerns = attention.concerns(alerts.listed(context(), Selection(ids=[series_id])))
    return render_series("row.html", found, concerns=concerns, origin=origin, peak=peak, today=today, scored=scored)


@routes.get("/new")
@access.filters_series
def new_series() -> str:
    access.caller().require_role("write")
    return render("new_series.html", id_pattern=ID_PATTERN, **settings_choices())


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
