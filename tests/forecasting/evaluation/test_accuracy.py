import numpy as np
import pytest

from forecasting import History, SeriesSettings
from forecasting.evaluation.accuracy import ForecastToScore, product_accuracy
from forecasting.evaluation.measurements import Measurements
from forecasting.evaluation.points import Row

HOUR, DAY = 3600, 86400
FLAT = Measurements(History(SeriesSettings("UTC"), 0, np.full(40 * 24, 100.0)))


def issued(day, error, *, lead_days=0, weather="forecast", half_band=4, model_value=None, validation_mae=2):
    value, as_of = 100 + error, (day - lead_days) * DAY
    quantiles = {0.05: value - half_band, 0.95: value + half_band}
    starts = range(day * DAY, (day + 1) * DAY, HOUR)
    return ForecastToScore(
        [Row(as_of, at, at + HOUR, value, quantiles, weather, None, model_value) for at in starts], validation_mae
    )


def accuracy(forecasts):
    return product_accuracy(FLAT, "next-day", list(forecasts))


def test_only_the_last_week_counts_as_recent():
    mended = accuracy(issued(day, 30 if day < 20 else 3) for day in range(10, 27)).drift
    assert (mended.degraded, mended.ratio, mended.start, mended.end) == (False, 1.5, "1970-01-21", "1970-01-28")
    broken = accuracy(issued(day, 1 if day < 20 else 5) for day in range(10, 27)).drift
    assert (broken.degraded, broken.recent_mae, broken.expected_mae, broken.days) == (True, 5, 2, 7)


def test_two_bad_days_are_too_few_to_tell():
    assert accuracy([issued(10, 30), issued(11, 30), issued(45, 30)]).drift is None


def test_long_leads_are_not_held_to_the_validation_error():
    found = accuracy(
        [*(issued(day, 1) for day in range(10, 17)), *(issued(day, 40, lead_days=5) for day in range(10, 17))]
    )
    assert found.drift.recent_mae == 1
    assert found.by_lead[120].mae == 40


@pytest.mark.parametrize(("weather", "degraded"), [("estimated", False), ("forecast", True)])
def test_a_wide_band_excuses_error_only_where_the_weather_was_estimated(weather, degraded):
    assert accuracy(issued(day, 6, weather=weather, half_band=12) for day in range(10, 17)).drift.degraded is degraded


def test_without_a_model_to_set_the_expectation_there_is_no_verdict():
    assert accuracy(issued(day, 30, validation_mae=None) for day in range(10, 17)).drift is None


@pytest.mark.parametrize(("model_value", "helped"), [(110, True), (99, False)])
def test_adjustments_are_judged_on_the_points_that_they_touched(model_value, helped):
    found = accuracy([issued(10, 50), issued(11, 3, model_value=model_value)]).adjustments
    assert (found.count, found.model_mae, found.adjusted_mae, found.helped) == (24, abs(model_value - 100), 3, helped)
