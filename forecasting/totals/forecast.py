"""One forecast of a total, from its members' forecasts to its points."""

from collections.abc import Iterator
from dataclasses import replace

from forecasting.core.arrays import Floats
from forecasting.core.clock import Moment
from forecasting.errors import InvalidInput, NotEnoughData, Notice, TooLarge
from forecasting.features.freshness import history_window
from forecasting.history import History
from forecasting.pipeline.sampling import with_adjustments
from forecasting.pipeline.serving import Outcome, reported
from forecasting.request import Options, Request, checked_request
from forecasting.results import Forecast
from forecasting.totals.comparing import Comparisons
from forecasting.totals.gathering import Share, shares
from forecasting.totals.loads import valid_load
from forecasting.totals.member_forecasts import member_forecast, slim
from forecasting.totals.members import UNACCOUNTED, Node, check_members, has_meter, total_span
from forecasting.totals.model import BOTTOM_UP, MINT, TotalModel
from forecasting.totals.own_model import own_curve, with_month_peak
from forecasting.totals.products import by_day, by_interval
from forecasting.totals.summing import Summation
from forecasting.totals.warnings import MemberWarnings
from forecasting.totals.weekly import in_unit, weekly_points

MAX_FIGURES = 1_000_000
"""Members × points × quantiles, with ``members``."""
MAX_EXPLAINED = 100_000
"""Members × points, with ``explain``; with ``members`` too, a tenth of it."""
_SOURCES = ("none", "observed", "forecast", "estimated")
"""Of weather. A total has the last of these that any member has."""
_UNLIKE_TRAINING = frozenset({"member_silent", "member_fallback", "member_unavailable", "level_shift"})
"""The weights of MinT rest on the members' usual errors, so they are not used beside these warnings."""


def forecast_total(
    total: Node,
    history: History,
    model: TotalModel | None,
    product: str,
    as_of: Moment,
    options: Options,
    *,
    members: bool = False,
) -> Forecast:
    """``history`` is the total's own. Without a model, or with one of other members, the members' sum stands."""
    settings = history.settings
    request = total_request(total, product, as_of, options, members=members)
    model = model if model is not None and fits(model, total, request.as_of) else None
    asked = request if members else replace(request, explain=False, with_weather=False)
    warnings, sources, kept = MemberWarnings(), {"none"}, []
    comparisons = Comparisons(settings, request) if request.compare else None

    def noted() -> Iterator[Share]:
        for share in shares(total, history, model.unaccounted if model else None, asked, warnings):
            sources.add(share.forecast.weather_source)
            if _is_adjusted(share.forecast):
                warnings.add(share.id, [Notice("member_adjusted", "")])
            if comparisons:
                comparisons.add(share)
            if members and product != "weekly":
                kept.append(slim(share, request))
            yield share

    def finished(outcome: Outcome, reconciliation: str) -> Forecast:
        notices = warnings.notices()
        if model is not None and model.end > request.as_of and not any(e.code == "trained_past_as_of" for e in notices):
            detail = f"The total was trained on load up to {settings.clock.text(model.end)}, past as_of."
            notices.append(Notice("trained_past_as_of", detail))
        outcome = replace(outcome, weather_source=max(sources, key=_SOURCES.index), warnings=tuple(notices))
        made = reported(history, request, model.method if model else BOTTOM_UP, outcome, ())
        return replace(made, reconciliation=reconciliation)

    if product == "weekly":
        weeks = {share.id: in_unit(share, settings.unit) for share in noted()}
        made = finished(Outcome(weekly_points(request, weeks), "none", ()), BOTTOM_UP)
        return replace(made, members=weeks) if members else made

    summation, own = Summation(settings.clock, request, noted()), None
    usual = not summation.has_event and _UNLIKE_TRAINING.isdisjoint(each.code for each in warnings.notices())
    if model is not None and usual and (own := own_curve(total, history, model, request)):
        summation.reconcile(own, model.reconciliation.weights)
    summed = summation.result()
    if has_meter(total, request.as_of) and request.start < request.as_of:
        summed = replace(summed, curve=replace(summed.curve, readings=_readings(history, request)))
    final = with_adjustments(summed.curve, request.adjustments, settings.clock.step)
    if product in ("peak", "energy"):
        breakdown = by_day(settings.clock, request, summed)
    else:
        breakdown = by_interval(settings.clock, request, summed, final)
    points = comparisons.compared(breakdown.points, final.load - summed.curve.load) if comparisons else breakdown.points
    made = finished(Outcome(points, "none", (), final if request.with_curve else None), MINT if own else BOTTOM_UP)
    if request.month:
        made = with_month_peak(made, total, history, model, request)
    if not members:
        return made
    rows = zip(kept, breakdown.values, breakdown.model_values, strict=True)
    return replace(
        made, members={row[0].id: member_forecast(settings.clock, request, row[0], made, *row[1:]) for row in rows}
    )


def total_request(total: Node, product: str, as_of: Moment, options: Options, *, members: bool = False) -> Request:
    """For a total, "latest" is the end of the newest reading of any series under it, or of its own."""
    clock = total.settings.clock
    check_members(total.settings, total.members)
    if not (isinstance(as_of, str) and as_of == "latest"):
        request = checked_request(clock, product, clock.time(as_of, "as_of"), options)
    elif span := total_span(total):
        request = checked_request(clock, product, span[1], options, latest=True)
    else:
        raise NotEnoughData("No member has any load to forecast from. Upload some.")
    if request.compare and request.start < request.as_of:
        raise InvalidInput("A total cannot compare a day that has begun. Compare its curve, or a later day.")
    points = 1 if product in ("peak", "energy", "weekly") else (request.end - request.start) // clock.step
    if members and len(total.members) * points * len(request.quantiles) > MAX_FIGURES:
        raise TooLarge(
            f"Members × points × quantiles is more than {MAX_FIGURES:,}. Ask for fewer, or leave members out."
        )
    explained = (request.end - request.start) // clock.step * 10 if members and product != "weekly" else points
    if request.explain and len(total.members) * explained > MAX_EXPLAINED:
        raise TooLarge("That is too many members and intervals to explain at once. Ask each member for its own.")
    return request


def fits(model: TotalModel, total: Node, as_of: int) -> bool:
    """Whether it was trained with the members, and the meter, that the total has now."""
    ids = {member.id for member in total.members} | ({UNACCOUNTED} if has_meter(total, as_of) else set())
    same = model.settings.clock == total.settings.clock and model.settings.unit == total.settings.unit
    return same and ids == model.reconciliation.members.keys()


def _readings(history: History, request: Request) -> Floats:
    clock = history.settings.clock
    start = clock.ceil(history_window(request.as_of)[0])
    valid = History(history.settings, start, valid_load(history, start, clock.floor(request.as_of)))
    return valid.values("load", request.start, request.end)


def _is_adjusted(forecast: Forecast) -> bool:
    """A total among the members passes on its own members' adjustments as a warning already."""
    if any(each.code == "member_adjusted" for each in forecast.warnings):
        return False
    if forecast.curve is None:
        return any(point.model_value is not None for point in forecast.points)
    return bool((forecast.curve.load != forecast.curve.model_load).any())
