import numpy as np
import pytest

from forecasting.uncertainty.distribution import Distribution
from forecasting.uncertainty.leads import Leads
from tests.forecasting.town import CLOCK, TOWN, covered, during, measured, trained, widths, with_load

FIRST = CLOCK.day_of(CLOCK.time("2023-01-02"))


def observed(product, day, hour=0, history=TOWN, **options):
    as_of = CLOCK.local(CLOCK.day_start(FIRST + day) + 3600 * hour)
    return trained().forecast(history, product, as_of=as_of, weather="observed", **options)


def test_the_band_holds_nine_in_ten_at_every_lead():
    inside = np.array([covered(observed("curve", day, day * 7 % 24, hours=168)) for day in range(0, 358, 2)])
    for start, end in ((0, 2), (2, 12), (12, 48), (48, 96), (96, 168)):
        assert 0.84 < inside[:, start:end].mean() < 0.96


@pytest.mark.parametrize(("product", "total"), [("peak", np.max), ("energy", np.sum)])
def test_the_band_of_a_days_total_holds_nine_in_ten(product, total):
    forecasts = [observed(product, day) for day in range(0, 360, 2)]
    bands = [(each.points[0].quantiles, total(measured(each))) for each in forecasts]
    assert 0.83 < np.mean([band[0.05] <= real <= band[0.95] for band, real in bands]) < 0.97


def test_the_band_for_one_hour_narrows_as_it_nears():
    target = 18 + 6 * 24
    found = [
        np.mean([widths(observed("curve", day, hour, hours=target - hour + 1))[-1] for day in range(0, 350, 23)])
        for hour in (0, 144, 156, 162)
    ]
    assert found == sorted(found, reverse=True)
    assert found[0] > 1.5 * found[-1]


def test_the_band_follows_a_load_that_has_grown_noisy():
    noise = np.random.default_rng(0).normal(0, 0.04, len(TOWN.load))
    noisy = with_load(TOWN.load * (1 + noise * during("2023-03-01")))
    inside = [covered(observed("next-day", day, history=noisy), noisy) for day in range(90, 150, 2)]
    assert np.mean(inside) > 0.83


def test_the_band_widens_on_the_one_weekday_that_has_grown_erratic():
    days = CLOCK.locate(TOWN.times)[0]
    shocks = np.random.default_rng(0).choice([-0.06, 0.06], days.max() + 1)[days]
    erratic = with_load(TOWN.load * (1 + shocks * ((days - FIRST) % 7 == 5)))

    def widening(weekday):
        pairs = [
            [widths(observed("next-day", day, history=each)).mean() for each in (erratic, TOWN)] for day in weekday
        ]
        return np.divide(*np.sum(pairs, axis=0))

    assert widening(range(5 + 70, 180, 7)) > 1.2 * widening(range(3 + 70, 180, 7))


def test_the_growth_with_lead_does_not_take_a_hard_day_for_a_long_lead():
    day_ahead = np.random.default_rng(0).standard_normal((900, 3, 24)) * np.array([1, 3, 0.5])[:, None]
    leads = Leads.fit(np.eye(24), np.ones(24), day_ahead * np.sqrt([1, 1.5, 2])[:, None], day_ahead)
    assert leads.growth.mean(axis=1) == pytest.approx([1, 1 + 1.3 * 0.5, 1 + 1.3], abs=0.02)


def test_the_peak_is_its_own_median_and_its_hours_add_up():
    curve, (peak,) = observed("next-day", 200), observed("peak", 200).points
    assert peak.value == pytest.approx(peak.quantiles[0.5])
    assert [hour.start for hour in peak.peak_hours] == [point.start for point in curve.points]
    assert sum(hour.probability for hour in peak.peak_hours) == pytest.approx(1)
    assert max(peak.peak_hours, key=lambda hour: hour.probability).start == peak.peak_time


def test_the_chance_of_passing_a_limit_agrees_with_the_quantiles():
    quantiles = observed("peak", 200).points[0].quantiles
    for level, threshold in quantiles.items():
        assert observed("peak", 200, threshold=threshold).points[0].exceedance_probability == pytest.approx(1 - level)


def test_errors_partly_cancel_in_a_days_energy():
    assert widths(observed("energy", 200))[0] < 0.95 * widths(observed("next-day", 200)).sum()


def test_a_small_sample_does_not_under_cover():
    random, levels = np.random.default_rng(0), np.array([0.05, 0.95])
    bands = np.array([Distribution.of(random.standard_normal(30)).quantiles(levels) for _ in range(2000)])
    draws = random.standard_normal(2000)
    assert 0.88 < np.mean((bands[:, 0] <= draws) & (draws <= bands[:, 1])) < 0.93
