from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from forecasting.errors import InvalidInput
from forecasting.evaluation.cross_check import cross_check, cross_check_options
from forecasting.explanations.point import Condition, PointExplanation, Rule
from forecasting.results import Forecast, Point

DAY = datetime(2024, 3, 4, tzinfo=UTC)
WHY = PointExplanation({"day_type": "holiday"}, rule=Rule((Condition("day_type", ("holiday",)),), 1000, 20, 9))


def peak(value, below=30, above=60, method="ann", **changes):
    point = Point(DAY, DAY + timedelta(days=1), value, {0.025: value - below, 0.975: value + above})
    return Forecast("peak", method, DAY, "MW", "observed", (), (replace(point, **changes),))


TREE = peak(1000, below=80, above=40, method="tree", explanation=WHY)


@pytest.mark.parametrize(
    ("value", "tolerance", "warns"), [(1049, 50, False), (1051, 50, True), (901, 100, False), (899, 100, True)]
)
def test_warns_past_the_facing_halves_of_both_bands(value, tolerance, warns):
    found = cross_check(peak(value), TREE)
    assert (found.value, found.explanation, found.difference) == (1000, WHY, value - 1000)
    assert found.tolerance == pytest.approx(tolerance)
    assert (found.warning is not None) == warns


def test_the_warning_gives_both_values():
    assert cross_check(peak(1200), TREE).warning.detail.startswith(
        "The peak by ann, 1200 MW, is 200 MW above the tree's 1000 MW, and their uncertainty explains only 50 MW."
    )


def test_rounding_alone_is_no_disagreement():
    assert cross_check(peak(1000.0001, 0, 0), peak(1000, 0, 0, explanation=WHY)).warning is None


def test_options_keep_the_day_and_drop_what_is_not_the_models_own():
    options = cross_check_options({"date": "2024-03-04", "quantiles": [0.5], "adjustments": ["any"]})
    assert (options["date"], options["quantiles"], options["adjustments"]) == ("2024-03-04", (0.025, 0.975), ())


@pytest.mark.parametrize(
    ("forecast", "tree", "cause"),
    [
        (replace(peak(1), product="next-day"), TREE, "peak and energy only"),
        (peak(1, start=DAY + timedelta(days=1)), TREE, "same product, unit and day"),
        (peak(1), peak(1), "explained forecast"),
        (peak(1, quantiles={0.5: 1}), TREE, "cross_check_options"),
        (peak(1, model_value=2), TREE, "cross_check_options"),
    ],
)
def test_forecasts_that_cannot_be_compared_are_refused(forecast, tree, cause):
    with pytest.raises(InvalidInput, match=cause):
        cross_check(forecast, tree)
