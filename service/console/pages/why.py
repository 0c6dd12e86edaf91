"""Why a forecast has its value: by the active model, by GMDH's network, or by the tree."""

import math
from dataclasses import replace
from typing import Any

from forecasting import METHODS
from forecasting.core.clock import HOUR
from forecasting.explanations.point import PointExplanation
from forecasting.formatting.equations import element_kinds
from forecasting.request import PREVIOUS_DAY
from forecasting.results import Point
from service.api.blueprint import context
from service.console import query, wording
from service.console.blueprint import routes
from service.console.drawings.network import draw_network
from service.console.drawings.tree import draw_tree
from service.console.drawings.waterfall import draw_comparison, draw_waterfall
from service.console.drawings.working import worked
from service.console.forecast_origin import ForecastOrigin, carried
from service.console.load_chart import load_chart, timeline_of
from service.console.pages.forecast import model_choices, no_load
from service.console.rendering import render_series
from service.console.work import current_jobs
from service.operations.forecasts.forecasts import ServedForecast
from service.operations.models import models, training
from service.operations.series import series
from service.operations.series.series import Overview

_TOP_DRIVERS = 10


@routes.get("/series/<series_id>/why")
def why(series_id: str) -> str:
    return _point_page(series.get(context(), series_id), None)


@routes.get("/series/<series_id>/why/network")
def network(series_id: str) -> str:
    return _point_page(series.get(context(), series_id), "gmdh")


@routes.get("/series/<series_id>/why/tree")
def tree(series_id: str) -> str:
    overview, product = series.get(context(), series_id), query.choice("product", ("peak", "energy"))
    if (origin := ForecastOrigin.asked(overview)) is None:
        return no_load(overview, "why")
    served, problem = replace(origin, model="tree").attempt(product, explain=True)
    if problem and problem.code == "model_not_found":
        return _untrained(overview, "tree")
    shown: dict[str, Any] = {}
    if served and served.model and (explanation := served.forecast.points[0].explanation) and explanation.rule:
        whole = models.explanation(context(), served.model.id, product, None, origin.date.month)
        hours = (origin.clock.day_start(origin.day + 1) - origin.clock.day_start(origin.day)) / HOUR
        drawing = draw_tree(whole.parts[0], explanation.rule, hours if product == "energy" else 1.0)
        shown = {"drawing": drawing, "part": whole.parts[0], "main": origin.attempt(product)[0]}
    return render_series(
        "tree.html", overview, origin=origin, carried=_carried(), served=served, problem=problem, **shown
    )


def _point_page(overview: Overview, method: str | None) -> str:
    if (origin := ForecastOrigin.asked(overview)) is None:
        return no_load(overview, "why")
    choices = [] if method else model_choices(overview.series.id, "peak")
    product = "curve" if method else query.choice("of", ("curve", "peak"))
    if any(each.record.id == origin.model and "curve" not in each.record.products for each in choices):
        product = "peak"
    served, problem = replace(origin, model=method or origin.model).attempt(product, explain=True)
    if method and problem and problem.code == "model_not_found":
        return _untrained(overview, method)
    shown = _reasons(origin, served) if served else {}
    if served and not method:
        shown |= _compared(origin, shown["point"] if product == "curve" and query.text("at") else None)
    return render_series(
        "why.html",
        overview,
        origin=origin,
        carried=_carried(),
        choices=choices,
        product=product,
        served=served,
        problem=problem,
        **shown,
    )


def _reasons(origin: ForecastOrigin, served: ServedForecast) -> dict[str, Any]:
    point = _picked(origin, served)
    shown: dict[str, Any] = {"point": point}
    if served.forecast.product == "curve":
        chart = load_chart(origin, timeline_of(origin, 0, served), served.forecast.points)
        lines = {name: line for name, line in chart["lines"].items() if not name.startswith("temperature")}
        shown["chart"] = {**chart, "lines": lines, "picked": int(point.start.timestamp())}
    if point.explanation:
        shown |= _drawings(point, point.explanation) | {"drivers": _drivers(served, point)}
    return shown


def _compared(origin: ForecastOrigin, picked: Point | None) -> dict[str, Any]:
    """The change from an earlier day: of the interval that was picked, or else of the day's peak."""
    compare = query.day("compare") or PREVIOUS_DAY
    if picked is None:
        served, problem = origin.attempt("peak", compare=compare)
    elif origin.clock.day_of(int(picked.start.timestamp())) < origin.clock.first_day_from(origin.as_of):
        hours = math.ceil((picked.end.timestamp() - origin.clock.ceil(origin.as_of)) / HOUR)
        served, problem = origin.attempt("curve", hours=hours, compare=compare)
    else:
        served, problem = origin.attempt("next-day", date=picked.start.date(), compare=compare)
    points = served.forecast.points if served else ()
    point = next(
        (each for each in points if picked is None or each.start.timestamp() == picked.start.timestamp()), None
    )
    if point is None or point.comparison is None:
        return {"changes": None, "comparison_problem": problem}
    steps = draw_comparison(
        point.comparison, point.value, wording.moment(point.comparison.reference.start, origin.clock)
    )
    return {"changes": steps, "compared": point}


def _picked(origin: ForecastOrigin, served: ServedForecast) -> Point:
    """The interval that holds ``at``, or else the day's highest."""
    points, at = served.forecast.points, query.number("at", -(2**33), 2**33)
    if at is not None and (held := [each for each in points if each.start.timestamp() <= at < each.end.timestamp()]):
        return held[0]
    return max([each for each in points if each.start.date() == origin.date] or points, key=lambda each: each.value)


def _drawings(point: Point, explanation: PointExplanation) -> dict[str, Any]:
    return {
        "waterfall": explanation.contributions and draw_waterfall(explanation, point.value),
        "network": explanation.equations and draw_network(explanation),
        "working": explanation.equations and worked(explanation),
        "kinds": element_kinds(each.name for each in explanation.equations or ()),
    }


def _drivers(served: ServedForecast, point: Point) -> list[tuple[str, float]]:
    """What the model leans on most for this point: each input in words, and its share."""
    if served.model is None or (point.explanation and point.explanation.equations):
        return []
    time = point.peak_time or point.start
    parts = models.explanation(context(), served.model.id, served.forecast.product, time.hour, time.month).parts
    # A blend also has a part for all hours, which tells of its members and not of its inputs.
    nearest = sorted(parts, key=lambda part: part.hour is None)[:1]
    found = [(part.inputs.get(name, name), share) for part in nearest for name, share in (part.drivers or {}).items()]
    return sorted(found, key=lambda driver: -driver[1])[:_TOP_DRIVERS]


def _untrained(overview: Overview, method: str) -> str:
    jobs = [job for job in current_jobs(overview.series.id, training.KIND, method) if job.status != "succeeded"]
    return render_series("untrained.html", overview, method=METHODS[method], jobs=jobs, carried=_carried())


def _carried() -> dict[str, str | None]:
    return {**carried(), "at": query.text("at")}
