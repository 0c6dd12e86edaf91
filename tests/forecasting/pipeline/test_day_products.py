"""The peak and the energy of a day, before it begins and while it runs. All load is synthetic."""

import functools

import numpy as np
import pytest

from forecasting import History, SeriesSettings, train
from forecasting.adjustments import Adjustment
from forecasting.explanations.calculator import work_through
from forecasting.methods.similar_day import similar_day_forecast
from tests.forecasting.released.curves import released_model, synthetic_series
from tests.forecasting.town import CLOCK, TOWN, during, trained, with_load

DAY, NEXT = "2023-07-12", "2023-07-13"
LOAD = TOWN.load[during(DAY, NEXT)]
TOP = int(LOAD.argmax())
CHARGER = SeriesSettings("UTC", unit="kW")


def today(product, time, history=TOWN, **options):
    asked = {"as_of": f"{DAY}T{time}", "date": DAY, "weather": "observed", **options}
    return trained().forecast(history, product, **asked).points[0]


def width(point):
    return point.quantiles[0.95] - point.quantiles[0.05]


def explained(point):
    found = point.explanation
    if found.equations:
        return work_through(found.equations, found.inputs)[found.equations[-1].name]
    return sum(found.contributions.values())


@functools.cache
def charger():
    """It draws 11 kW for a few hours on most evenings, from a random hour."""
    random, hours = np.random.default_rng(0), np.arange(24)
    starts, lengths = random.integers(15, 21, (260, 1)), random.choice([0, 2, 3, 3], (260, 1))
    load = 11 * ((hours >= starts) & (hours < starts + lengths)) * random.normal(1, 0.01, (260, 24))
    history = History(CHARGER, CHARGER.clock.time("2024-01-01"), load.ravel(), {})
    return history, train(history.cut(history.start, history.start + 200 * 86400), "regression"), load


@functools.cache
def charger_points(product):
    history, model, _ = charger()
    origins = (CHARGER.clock.local(history.start + day * 86400) for day in range(200, 260, 8))
    return [model.forecast(history, product, as_of=origin, explain=True).points[0] for origin in origins]


def test_a_noisy_loads_peak_lies_above_its_curve_and_says_so():
    points = charger_points("peak")
    steps = np.array([point.explanation.contributions["median_of_peak"] for point in points])
    values = np.array([point.value for point in points])
    assert abs(values.mean() - 11) < 2 < steps.mean()
    assert [explained(point) for point in points] == pytest.approx(values)
    assert [point.quantiles[0.5] for point in points] == pytest.approx(values)
    assert charger()[1].scores["peak"]["mae"] < np.abs(charger()[2].max(axis=1) - (values - steps).mean()).mean()


def test_a_noisy_loads_energies_add_up():
    points = charger_points("energy")
    assert np.mean([point.value for point in points]) == pytest.approx(charger()[2].sum(axis=1).mean(), rel=0.15)
    assert [explained(point) for point in points] == pytest.approx([point.value for point in points])


def test_the_time_of_the_peak_lies_in_its_most_likely_hour():
    for point in charger_points("peak"):
        shares = {hour.start: hour.probability for hour in point.peak_hours}
        assert shares[point.peak_time] == max(shares.values())


def test_todays_peak_narrows_until_it_has_passed():
    early, near, late = (today("peak", time, explain=True) for time in ("05:00", f"{TOP - 1}:30", "23:10"))
    assert width(early) > width(near) > width(late) == 0
    assert [each.measured_so_far for each in (early, near)] == [LOAD[:5].max(), LOAD[: TOP - 1].max()]
    assert (late.value, late.peak_time.hour, late.peak_hours[TOP].probability) == (LOAD.max(), TOP, 1)
    assert (early.start, early.end) == (CLOCK.local(CLOCK.time(DAY)), CLOCK.local(CLOCK.time(NEXT)))
    assert [explained(each) for each in (early, near, late)] == pytest.approx([early.value, near.value, late.value])


def test_a_threshold_that_was_passed_is_certain():
    time, so_far = f"{TOP}:00", LOAD[:TOP].max()
    assert today("peak", time, threshold=so_far - 0.01).exceedance_probability == 1
    upper = today("peak", time).quantiles[0.9]
    assert today("peak", time, threshold=upper).exceedance_probability == pytest.approx(0.1)
    assert today("peak", "23:00", threshold=LOAD.max()).exceedance_probability < 0.001


def test_todays_energy_is_what_was_measured_and_the_rest():
    point = today("energy", "14:00", explain=True)
    rest = trained().forecast(TOWN, "curve", as_of=f"{DAY}T14:00", hours=10, weather="observed").points
    assert point.measured_so_far == pytest.approx(LOAD[:14].sum()) == point.explanation.contributions["measured_so_far"]
    assert point.value - point.measured_so_far == pytest.approx(sum(each.value for each in rest), rel=0.005)
    assert explained(point) == pytest.approx(point.value)


def test_a_peak_that_the_meter_missed_stays_uncertain():
    gap = during(f"{DAY}T{TOP - 3}:00", f"{DAY}T{TOP + 3}:00")
    point = today("peak", "23:00", with_load(np.where(gap, np.nan, TOWN.load)), explain=True)
    assert point.measured_so_far == np.delete(LOAD[:23], range(TOP - 3, TOP + 3)).max() < point.value
    assert width(point) > 0.02 * point.value and explained(point) == pytest.approx(point.value)


def test_a_faulty_reading_is_not_todays_peak():
    spike = with_load(np.where(during(f"{DAY}T03:00", f"{DAY}T04:00"), 10 * TOWN.load, TOWN.load))
    assert today("peak", "23:00", spike).value == LOAD.max()


def test_a_day_without_readings_is_forecast_whole():
    point = today("peak", "09:00", TOWN.between(None, "2023-07-11T20:00"))
    assert point.measured_so_far is None and point.quantiles[0.05] < point.value


def test_an_adjustment_leaves_what_was_measured():
    start = CLOCK.time(DAY)
    past, whole = (Adjustment(start, start + 3600 * hours, "add", 500) for hours in (12, 24))
    plain = today("energy", "12:00")
    assert today("energy", "12:00", adjustments=[past]) == plain
    assert today("energy", "12:00", adjustments=[whole]).value == pytest.approx(plain.value + 12 * 500)


@pytest.mark.parametrize(("day", "hours"), [("2023-03-12", 23), ("2023-11-05", 25)])
def test_today_may_have_a_clock_change(day, hours):
    start = CLOCK.time(day)
    load = TOWN.values("load", start, start + 3600 * hours)
    for count in (1, 2, 3, hours - 1):
        point = trained().forecast(TOWN, "energy", as_of=CLOCK.local(start + 3600 * count), date=day).points[0]
        assert point.measured_so_far == pytest.approx(load[:count].sum())
        assert point.value == pytest.approx(load.sum(), rel=0.1 if count < 4 else 0.005)


@pytest.mark.parametrize("method", ["tree", "gmdh", "ann", "similar-day"])
@pytest.mark.parametrize("product", ["peak", "energy"])
def test_every_kind_of_method_serves_today_and_explains_it(method, product):
    history = synthetic_series("city")
    load = history.between("2024-07-10", "2024-07-11").load
    forecast = similar_day_forecast if method == "similar-day" else released_model(method).forecast
    for hour in (9, 23):
        point = forecast(history, product, as_of=f"2024-07-10T{hour:02d}:00", date="2024-07-10", explain=True).points[0]
        assert min(point.quantiles.values()) >= point.measured_so_far
        assert explained(point) == pytest.approx(point.value, rel=1e-5)
    assert point.value == pytest.approx(load.max() if product == "peak" else load.sum(), rel=0.005)


def test_the_band_of_the_energy_widens_when_errors_begin_to_add_up():
    """Each interval's error is as large as before, but has the same sign all day."""
    random, days = np.random.default_rng(1), 200

    def band(shared):
        errors = random.standard_normal((days, 24))
        errors[-28:] = errors[-28:, :1] if shared else errors[-28:]
        load = 100 + 20 * np.sin(np.arange(24) / 4) + 3 * errors
        history = History(CHARGER, CHARGER.clock.time("2024-01-01"), load.ravel(), {})
        model = train(history.cut(history.start, history.start + (days - 28) * 86400), "regression")
        return width(model.forecast(history, "energy").points[0])

    assert band(shared=True) > 2 * band(shared=False)
