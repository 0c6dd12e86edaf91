"""The model of a total's load as a whole. MinT weighs it against the members, and it simulates the month's peak."""

from dataclasses import replace

from forecasting.core.clock import day_date
from forecasting.core.sampled_curve import SampledCurve
from forecasting.errors import NotEnoughData, Notice
from forecasting.features.freshness import history_window
from forecasting.history import History
from forecasting.request import Options, Request
from forecasting.results import Forecast
from forecasting.totals.gathering import question
from forecasting.totals.loads import estimated_sum, with_load
from forecasting.totals.members import Node, has_meter
from forecasting.totals.model import TotalModel


def whole_history(total: Node, history: History, start: int, end: int) -> History:
    """What it learns from: the total's own meter, or else the members' sum."""
    if has_meter(total, end):
        return history
    return with_load(history, start, estimated_sum(history.settings, total.members, start, end))


def own_curve(total: Node, history: History, model: TotalModel, request: Request) -> SampledCurve | None:
    """None where MinT does not apply, or the total's own model is itself in trouble."""
    clock = history.settings.clock
    if not model.reconciliation.weights or request.end <= clock.day_start(clock.first_day_from(request.as_of)):
        return None
    plain = replace(request, explain=False, with_weather=False, compare=None)
    try:
        forecast = _forecast(total, history, model, request.as_of, *question(history.settings, plain))
    except NotEnoughData:
        return None
    troubled = forecast.weather_source == "estimated" or any(each.code == "stale_load" for each in forecast.warnings)
    return None if troubled else forecast.curve


def with_month_peak(
    made: Forecast, total: Node, history: History, model: TotalModel | None, request: Request
) -> Forecast:
    """Simulating every member's month would take too long. What the own model cannot do costs only a warning."""
    assert request.month is not None
    options: Options = {"weather": request.weather, "quantiles": request.quantiles, "what_if": request.what_if}
    options |= {"date": day_date(history.settings.clock.day_of(request.start)), "month_peak": True}
    try:
        if any(each.code == "member_adjusted" for each in made.warnings):
            raise NotEnoughData("The total's own model cannot allow for the adjustments of members.")
        own = _forecast(
            total, history, model, request.as_of, "peak", {**options, "adjustments": request.month.adjustments}
        )
        if own.weather_source == "none" != made.weather_source:
            raise NotEnoughData("The total's own model has no weather. Give the total stations, and train it again.")
    except NotEnoughData as error:
        warning = Notice("month_peak_unavailable", f"The month's peak was not simulated. {error.detail}")
        return replace(made, warnings=(*made.warnings, warning))
    gaps = (each for each in own.warnings if each.code == "month_incomplete")
    point = replace(made.points[0], month_peak=own.points[0].month_peak)
    return replace(made, points=(point,), warnings=(*made.warnings, *gaps))


def _forecast(
    total: Node, history: History, model: TotalModel | None, as_of: int, product: str, options: Options
) -> Forecast:
    if model is None:
        raise NotEnoughData("The total has no model of its own load. Train it, with reconciliation auto or mint.")
    if model.own is None:
        raise NotEnoughData(
            "The total was trained without a model of its own load, as it is with under four weeks of that load or "
            "with reconciliation bottom-up. Its model's reconciliation.detail gives the reason."
        )
    clock = history.settings.clock
    whole = whole_history(total, history, clock.ceil(history_window(as_of)[0]), clock.floor(as_of))
    return model.own.forecast(whole, product, as_of=clock.local(as_of), **options)
