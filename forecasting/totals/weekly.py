"""A total's weeks ahead. At that horizon its members err mostly by the same weather, so their quantiles are added."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from forecasting.adjustments import touching
from forecasting.errors import InvalidInput
from forecasting.request import Request
from forecasting.results import Forecast, Point
from forecasting.totals.gathering import Share
from forecasting.totals.member_forecasts import with_details
from forecasting.totals.products import contributions, with_members_step


def weekly_points(request: Request, members: dict[str, Forecast]) -> tuple[Point, ...]:
    """``members`` are in the total's unit."""
    if touching(request.adjustments, request.start, request.end):
        raise InvalidInput("A total's weekly forecast cannot include its own adjustments. Enter them on its members.")
    weeks = zip(*(forecast.points for forecast in members.values()), strict=True)
    return tuple(_week(request, list(members), week) for week in weeks)


def in_unit(share: Share, unit: str) -> Forecast:
    def converted(point: Point) -> Point:
        quantiles = {level: share.factor * load for level, load in point.quantiles.items()}
        own = None if point.model_value is None else share.factor * point.model_value
        moved = replace(point, value=share.factor * point.value, quantiles=quantiles, model_value=own)
        return with_details(moved, point, share.factor)

    return replace(share.forecast, unit=unit, points=tuple(map(converted, share.forecast.points)))


def _week(request: Request, ids: Sequence[str], parts: Sequence[Point]) -> Point:
    own = [part.value if part.model_value is None else part.model_value for part in parts]
    quantiles = {level: sum(part.quantiles[level] for part in parts) for level in request.quantiles}
    explanation = contributions(ids, np.array(own)) if request.explain else None
    point = Point(parts[0].start, parts[0].end, sum(part.value for part in parts), quantiles, explanation=explanation)
    return with_members_step(point, sum(own), point.value)
