from dataclasses import replace

import numpy as np
import pytest

from forecasting import History, SeriesSettings
from forecasting.evaluation import groups
from forecasting.evaluation.measurements import Measurements
from forecasting.evaluation.metrics import figures
from forecasting.evaluation.points import Points, Row
from forecasting.events import Event
from forecasting.request import QUANTILES

HOUR, DAY = 3600, 86400
FRIDAY = 1751587200
"""4 July 2025, a public holiday."""


def history_of(load):
    """After a week of 80."""
    return History(SeriesSettings("UTC", country="US"), FRIDAY - 7 * DAY, np.array([*[80] * 168, *load], float))


def points_of(history, values, spread=(-30, -20, -10, 0, 10, 20, 30)):
    rows = [
        Row(FRIDAY, start, start + HOUR, value, dict(zip(QUANTILES, value + np.array(spread), strict=False)), "none")
        for start, value in zip(range(FRIDAY, FRIDAY + 99 * HOUR, HOUR), values, strict=False)
    ]
    return Points.of("next-day", rows, Measurements(history))


def test_figures_match_a_worked_example():
    found = figures(points_of(history_of([100, 200, np.nan]), [105, 175, 999]))
    assert (found.count, found.mae, found.bias) == (2, 15, -10)
    assert found.mape == pytest.approx((5 + 12.5) / 2)
    assert found.rmse == pytest.approx(325**0.5)
    assert found.coverage == {"50": 50, "80": 50, "90": 100}
    assert found.skill == pytest.approx(1 - 30 / 140)
    first = 0.05 * 25 + 0.1 * 15 + 0.25 * 5 + 0.5 * 5 + 0.25 * 15 + 0.1 * 25 + 0.05 * 35
    second = 0.05 * 55 + 0.1 * 45 + 0.25 * 35 + 0.5 * 25 + 0.75 * 15 + 0.9 * 5 + 0.05 * 5
    assert found.pinball == pytest.approx((first + second) / 14)


def test_load_that_nears_zero_has_no_mape_in_any_group_and_says_why():
    history = history_of([100, 0.5, 90])
    points = points_of(history, [100, 2, 90])
    for found in (figures(points), *groups.grouped(history, groups.hour, points).values()):
        assert found.mape is None
        assert "zero" in found.mape_reason
    assert figures(points).mae == 0.5


def test_nothing_measured_gives_no_figures_rather_than_zeros():
    found = figures(points_of(history_of([]), [100]))
    assert (found.count, found.mae, found.pinball, found.coverage) == (0, None, None, {})


def test_forecasts_without_the_default_quantiles_have_no_pinball_loss():
    found = figures(points_of(history_of([100]), [100], spread=(-1,)))
    assert (found.mae, found.pinball, found.coverage) == (0, None, {})


def test_peak_timing_is_the_distance_from_the_measured_peak():
    load = np.full(48, 100.0)
    load[[18, 24 + 8]] = 150, 200
    rows = [Row(start, start, start + DAY, 160, {}, "none", start + 17 * HOUR) for start in (FRIDAY, FRIDAY + DAY)]
    peaks = Points.of("peak", rows, Measurements(history_of(load)))
    found = figures(peaks, peaks).peak
    assert (found.count, found.mae, found.bias, found.timing_minutes, found.within_hour) == (2, 25, -15, 300, 50)


def test_day_types_know_public_holidays_and_the_utilitys_own():
    history = history_of([100] * 99)
    points = points_of(history, [100] * 99)
    assert groups.day_type(history, points)[::24].tolist() == ["holiday", "weekend", "weekend", "workday", "workday"]
    own = replace(history, events=(Event("fair", FRIDAY + 3 * DAY, FRIDAY + 4 * DAY, "holiday"),))
    assert groups.day_type(own, points)[::24].tolist() == ["holiday", "weekend", "weekend", "holiday", "workday"]


def test_lead_times_are_grouped_from_their_lower_edge():
    history = history_of([100] * 30)
    found = groups.grouped(history, groups.lead, points_of(history, [100] * 30))
    assert {lead: each.count for lead, each in found.items()} == {0: 1, 1: 2, 3: 3, 6: 6, 12: 12, 24: 6}
