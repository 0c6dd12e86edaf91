"""The probability that a day sets the peak of its month, on a synthetic town."""

import numpy as np
import pytest

from forecasting.adjustments import Adjustment
from forecasting.errors import InvalidInput
from tests.forecasting.town import CLOCK, TOWN, codes, during, trained, with_load

JULY = TOWN.load[during("2023-07-01", "2023-08-01")]


def forecast(as_of, date=None, history=TOWN, **options):
    return trained().forecast(history, "peak", as_of=as_of, date=date, month_peak=True, **options)


def month(*arguments, **options):
    return forecast(*arguments, **options).points[0].month_peak


def extra_load(day, amount):
    return Adjustment(CLOCK.time(f"{day}T12:00"), CLOCK.time(f"{day}T20:00"), "add", amount)


def test_the_days_that_are_left_and_the_peak_so_far_share_all_of_the_chance():
    warm = {"adjustments": [Adjustment(CLOCK.time("2023-07-28"), CLOCK.time("2023-08-01"), "scale", 1.15)]}
    found = [
        month("2023-07-28T09:00", f"2023-07-{day}", quantiles=np.arange(1, 100) / 100, **warm) for day in range(28, 32)
    ]
    so_far = JULY[: 27 * 24 + 9]
    stands = np.mean([load <= so_far.max() for load in found[0].quantiles.values()])
    assert sum(each.probability for each in found) == pytest.approx(1 - stands, abs=0.03)
    assert 0.1 < max(each.probability for each in found) < 0.9
    assert found[0].measured_so_far == so_far.max()
    assert found[0].measured_time == CLOCK.local(CLOCK.time("2023-07-01") + 3600 * int(so_far.argmax()))


def test_adjustments_count_on_the_day_and_on_its_rivals():
    own, rival = extra_load("2023-07-04", 2000), extra_load("2023-07-25", 4000)
    assert month("2023-07-03T09:00", adjustments=[own]).probability == 1
    assert month("2023-07-03T09:00", adjustments=[own, rival]).probability == 0


def test_the_usual_weather_of_the_rest_outbids_an_early_record():
    found = month("2023-06-01T23:00", "2023-06-01")
    assert found.probability < 0.2 and found.quantiles[0.5] > found.measured_so_far
    assert found.quantiles[0.05] <= TOWN.load[during("2023-06-01", "2023-07-01")].max() <= found.quantiles[0.95]


def test_a_day_of_the_next_month_is_compared_with_that_month():
    found = month("2023-07-31T09:00")
    assert (found.measured_so_far, found.measured_time) == (None, None) and 0 < found.probability < 0.5


def test_it_sees_nothing_after_as_of_and_leaves_the_peak_as_it_is():
    as_of = "2023-10-25T09:00"
    found = forecast(as_of)
    assert found == forecast(as_of, history=TOWN.between(None, as_of))
    assert found.points[0].quantiles == trained().forecast(TOWN, "peak", as_of=as_of).points[0].quantiles


def test_a_gap_in_the_month_is_warned_of():
    gap = with_load(np.where(during("2023-07-03", "2023-07-04"), np.nan, TOWN.load))
    assert "month_incomplete" in codes(forecast("2023-07-28T09:00", history=gap))
    assert "month_incomplete" not in codes(forecast("2023-07-28T09:00"))


def test_only_a_peak_has_one():
    with pytest.raises(InvalidInput, match="month_peak applies to peak only"):
        trained().forecast(TOWN, "energy", month_peak=True)
