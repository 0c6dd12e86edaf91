"""Asks each member of a total for its forecast, one at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from forecasting.core.clock import HOUR, day_date
from forecasting.core.sampled_curve import SampledCurve
from forecasting.core.temperature import converted_temperatures
from forecasting.errors import NotEnoughData, Notice
from forecasting.history import History
from forecasting.model import Model
from forecasting.request import PREVIOUS_DAY, Options, Request, WhatIf
from forecasting.results import Forecast
from forecasting.series import SeriesSettings
from forecasting.totals.members import UNACCOUNTED, Node, has_meter, unit_factor
from forecasting.totals.unaccounted import unaccounted_forecast
from forecasting.totals.warnings import MemberWarnings

WEEK_HOURS = 7 * 24


@dataclass(frozen=True)
class Share:
    """One member's forecast."""

    id: str
    forecast: Forecast
    factor: float
    """From its unit to the total's."""

    @property
    def curve(self) -> SampledCurve:
        """In the total's unit, and certain where it has been measured."""
        if (curve := self.forecast.curve) is None:
            raise ValueError("The forecast was made without with_curve.")
        if not (ahead := np.isnan(curve.readings)).all():
            load, model_load = (np.where(ahead, each, curve.readings) for each in (curve.load, curve.model_load))
            curve = replace(curve, load=load, model_load=model_load).widened(ahead.astype(float))
        return curve.times_unit(self.factor)


def question(settings: SeriesSettings, request: Request) -> tuple[str, Options]:
    """The product and the options to ask of a member. A peak or an energy is read from the members' whole curves."""
    product = request.product
    options: Options = {"weather": request.weather, "quantiles": request.quantiles, "what_if": request.what_if}
    options |= {"explain": request.explain, "with_weather": request.with_weather, "with_curve": product != "weekly"}
    if request.compare:
        options["compare"] = PREVIOUS_DAY if request.compare.day is None else day_date(request.compare.day)
    if product == "weekly":
        return product, {**options, "weeks": round((request.end - request.start) / HOUR / WEEK_HOURS)}
    if product == "curve":
        return product, {**options, "hours": (request.end - request.start) // HOUR}
    if product == "next-hour":
        return product, options
    options["date"] = day_date(settings.clock.day_of(request.start))
    if request.start < request.as_of:
        # No product with a point for each interval covers a day that has begun.
        return "peak", {**options, "explain": False, "with_weather": False}
    return "next-day", options


def shares(
    total: Node, history: History, unaccounted: Model | None, request: Request, warnings: MemberWarnings
) -> Iterator[Share]:
    """The members in order, and then what the total's own meter adds. Their warnings go into ``warnings``."""
    settings, metered = history.settings, has_meter(total, request.as_of)
    (product, options), as_of = question(settings, request), settings.clock.local(request.as_of)
    counted = []
    for member in total.members:
        asked: Options = {**options, "what_if": _converted(request.what_if, settings, member.settings)}
        try:
            forecast = member.forecast(product, as_of=as_of, **asked)
        except NotEnoughData as error:
            if not metered or product == "weekly":
                raise _unavailable(member, error) from error
            # A warning is shown to whoever may know of the members that it lists, so it must name no others.
            cause = error.UNNAMED if isinstance(error, MemberUnavailable) else error.detail
            warnings.add(member.id, [Notice("member_unavailable", cause)])
            continue
        counted.append(member)
        warnings.add(member.id, forecast.warnings)
        yield Share(member.id, forecast, unit_factor(member.settings, settings))
    if metered:
        # Its model has not learnt the load of a member that has dropped out.
        model = unaccounted if len(counted) == len(total.members) else None
        forecast = unaccounted_forecast(history, counted, model, request, product, options)
        warnings.add(f"{total.id} {UNACCOUNTED}", forecast.warnings)
        yield Share(UNACCOUNTED, forecast, 1.0)


class MemberUnavailable(NotEnoughData):
    """A series under a total has no forecast, not even a fallback."""

    code = "member_unavailable"
    UNNAMED = "A member has no forecast, and so the total has none."
    """For a reader who may have no right to know of the member."""

    def __init__(self, member: str, cause: str) -> None:
        super().__init__(
            f"The member {member} has no forecast, and the total would be wrong without it. Put that right, or take it "
            f"out of members. Of {member}: {cause}"
        )
        self.member = member


def _unavailable(member: Node, error: NotEnoughData) -> MemberUnavailable:
    return error if isinstance(error, MemberUnavailable) else MemberUnavailable(member.id, error.detail)


def _converted(what_if: WhatIf | None, total: SeriesSettings, member: SeriesSettings) -> WhatIf | None:
    if what_if is None:
        return None
    readings = {name: each for name, each in what_if.readings.items() if name in member.weather_variables}
    if member.temperature_unit != total.temperature_unit and (given := readings.get("temperature")) is not None:
        values = converted_temperatures(given.values, total.temperature_unit, member.temperature_unit)
        readings["temperature"] = replace(given, values=values)
    return WhatIf(readings, what_if.temperature_offset * member.degree / total.degree)
