"""The tree as an independent check on a peak or energy forecast (Rajagopalan, 1993)."""

import math
from dataclasses import dataclass

from forecasting.core.numbers import number_text
from forecasting.errors import InvalidInput, Notice
from forecasting.explanations.point import PointExplanation
from forecasting.request import Options
from forecasting.results import Forecast

CHECKED_PRODUCTS = ("peak", "energy")
_LOW, _HIGH = 0.025, 0.975
"""The edges of the standard 95% prediction interval."""


@dataclass(frozen=True)
class CrossCheck:
    value: float
    """The tree's."""
    explanation: PointExplanation
    """The tree's rule, and the inputs that meet it."""
    difference: float
    """The checked model's own value less the tree's."""
    tolerance: float
    """The largest difference, in that direction, that the two forecasts' uncertainty explains."""
    warning: Notice | None


def cross_check_options(options: Options) -> Options:
    """The options for both forecasts of a cross-check, from those of the forecast to be checked.

    The verdict is about the models, so it must not hang on the quantiles asked for or on a dispatcher's adjustments.
    """
    plain: Options = {"adjustments": (), "threshold": None, "compare": None, "month_peak": False}
    return {**options, **plain, "quantiles": (_LOW, _HIGH), "explain": True}


def cross_check(forecast: Forecast, tree: Forecast) -> CrossCheck:
    """Compares two forecasts of one day, both made with ``cross_check_options``.

    The tolerance joins the facing halves of their 95% bands as if their errors were independent.
    """
    if forecast.product not in CHECKED_PRODUCTS:
        raise InvalidInput(f"cross_check applies to peak and energy only, not to {forecast.product}. Leave it out.")
    own, other = forecast.points[0], tree.points[0]
    if (forecast.product, forecast.unit, own.start) != (tree.product, tree.unit, other.start):
        raise InvalidInput("A cross-check needs two forecasts of the same product, unit and day.")
    if not (other.explanation and other.explanation.rule):
        raise InvalidInput("A cross-check needs an explained forecast by the method tree.")
    if any(point.model_value is not None or {_LOW, _HIGH} - set(point.quantiles) for point in (own, other)):
        raise InvalidInput("Make both forecasts of a cross-check with cross_check_options.")

    lower, higher = sorted((own, other), key=lambda point: point.value)
    tolerance = math.hypot(max(lower.quantiles[_HIGH] - lower.value, 0), max(higher.value - higher.quantiles[_LOW], 0))
    difference, warning = own.value - other.value, None
    # Two models of a constant load have no spread, and differ by the rounding of the rule.
    if abs(difference) > tolerance and not math.isclose(own.value, other.value, rel_tol=1e-5, abs_tol=1e-9):

        def amount(value: float, digits: int) -> str:
            return f"{number_text(value, digits)} {forecast.unit}"

        warning = Notice(
            "cross_check_disagrees",
            f"The {forecast.product} by {forecast.method}, {amount(own.value, 5)}, is {amount(abs(difference), 3)} "
            f"{'above' if difference > 0 else 'below'} the tree's {amount(other.value, 5)}, and their uncertainty "
            f"explains only {amount(tolerance, 3)}. Check the weather, the latest load and the tree's rule.",
        )
    return CrossCheck(other.value, other.explanation, difference, tolerance, warning)
