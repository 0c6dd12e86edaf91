from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from forecasting import dump_model, history_window, load_model, train
from forecasting.adjustments import Adjustment
from forecasting.errors import NotEnoughData
from forecasting.evaluation.synthetic import synthetic_history
from forecasting.explanations.calculator import work_through
from forecasting.request import WhatIf
from forecasting.series import SeriesSettings

SETTINGS = SeriesSettings("America/New_York", country="US")
CLOCK = SETTINGS.clock
TOWN = synthetic_history(SETTINGS, "2021-01-01", "2025-01-01")
END, MONDAY = "2024-01-01", "2024-03-04"
VARIANTS = {
    "decomposition": ("decomposition", {}),
    "least-squares": ("least-squares", {}),
    "extended": ("least-squares", {"inputs": "extended"}),
    "rbf-grnn": ("rbf-grnn", {}),
    "random-centres": ("rbf-grnn", {"centres": "random", "width": 1}),
    "hierarchical": ("hierarchical", {}),
    "genetic": ("hierarchical", {"combiner": "genetic"}),
}
every_variant = pytest.mark.parametrize("variant", VARIANTS)
every_quick_variant = pytest.mark.parametrize("variant", ["decomposition", "extended", "hierarchical"])


@cache
def model(variant="extended"):
    return train(TOWN.between(None, END), *VARIANTS[variant])


def points(variant="extended", history=TOWN, as_of=MONDAY, **options):
    return model(variant).forecast(history, "weekly", as_of=as_of, **options).points


def measured(point):
    return TOWN.between(point.start, point.end).load.mean()


def width(point):
    return point.quantiles[0.95] - point.quantiles[0.05]


def changed(start, end, factor):
    inside = (TOWN.times >= CLOCK.time(start)) & (TOWN.times < CLOCK.time(end))
    return replace(TOWN, load=np.where(inside, factor * TOWN.load, TOWN.load))


def adjustment(start, end, operation, amount):
    return Adjustment(CLOCK.time(start), CLOCK.time(end), operation, amount)


@every_variant
def test_a_year_ahead_follows_the_seasons_inside_its_band(variant):
    year = points(variant, as_of=END, weeks=52)
    load = np.array([measured(point) for point in year])
    error = np.abs([point.value for point in year] - load).mean()
    assert error < (1.5 if variant == "random-centres" else 0.9) * np.abs(load - load.mean()).mean()
    assert np.mean([point.quantiles[0.05] < measured(point) < point.quantiles[0.95] for point in year]) > 0.75


@every_variant
def test_equations_reproduce_every_week(variant):
    part = model(variant).explanation().parts[0]
    for point in points(variant, as_of="2024-03-06T09:00", weeks=52, explain=True)[::5]:
        found = point.explanation
        assert work_through(found.equations, found.inputs)["average_load"] == pytest.approx(point.value, rel=1e-5)
        assert found.equations == part.equations
        assert set(found.inputs) == set(found.meanings) == set(part.inputs)


@every_variant
def test_a_saved_model_forecasts_the_same(variant):
    saved = load_model(dump_model(model(variant)))
    assert saved.forecast(TOWN, "weekly", as_of=MONDAY, explain=True).points == points(variant, explain=True)


def test_weeks_run_from_local_monday_across_clock_changes():
    year = points(as_of="2024-02-26T00:01", weeks=52)
    assert [point.start.date() for point in year] == [date(2024, 3, 4) + timedelta(weeks=n) for n in range(52)]
    assert all(first.end == second.start and second.start.hour == 0 for first, second in pairwise(year))
    assert {(point.end.timestamp() - point.start.timestamp()) / 3600 for point in year} == {167, 168, 169}


@every_quick_variant
def test_a_week_is_less_certain_the_earlier_it_is_forecast(variant):
    widths = [
        width(points(variant, as_of=date(2024, 12, 30) - timedelta(weeks=n), weeks=n + 1)[-1]) for n in (0, 3, 40)
    ]
    assert 0 < widths[0] < widths[1] < widths[2]


def test_quantiles_never_cross_and_the_median_is_the_value():
    for point in points(weeks=52, quantiles=[1e-300, 0.001, 0.5 - 1e-15, 0.5, 0.6, 1 - 1e-16]):
        levels = list(point.quantiles.values())
        assert levels == sorted(levels) and np.isfinite(levels).all()
        assert point.quantiles[0.5] == point.value


@every_quick_variant
def test_a_forecast_reads_only_its_window_up_to_as_of(variant):
    as_of = CLOCK.time("2024-03-06T09:00")
    blind = TOWN.cut(history_window(as_of)[0], as_of)
    assert points(variant, blind, CLOCK.local(as_of)) == points(variant, TOWN, CLOCK.local(as_of))


def test_the_week_in_progress_counts_as_far_as_it_has_gone():
    def week_before(as_of):
        return points("rbf-grnn", as_of=as_of, explain=True)[0].explanation.inputs["load_1"]

    by_the_model = points("rbf-grnn")[0].value
    last_seven_days = TOWN.between("2024-03-01", "2024-03-08").load.mean()
    assert week_before("2024-03-08") == pytest.approx(4 / 7 * last_seven_days + 3 / 7 * by_the_model)
    assert week_before("2024-03-11") == pytest.approx(TOWN.between(MONDAY, "2024-03-11").load.mean())


def test_a_gap_is_declared_and_barely_moves_the_forecast():
    forecast = model().forecast(changed("2024-02-12", "2024-02-19", np.nan), "weekly", as_of=MONDAY)
    assert "incomplete_weeks" in [warning.code for warning in forecast.warnings]
    assert forecast.points[0].value == pytest.approx(points()[0].value, rel=0.01)
    assert not model().forecast(TOWN, "weekly", as_of=MONDAY).warnings


def test_stale_load_widens_the_band():
    assert width(points(history=TOWN.between(None, "2024-02-27"))[0]) > width(points()[0])


@every_quick_variant
def test_three_days_of_recent_load_are_enough(variant):
    first = points(variant, TOWN.between("2024-02-27", "2024-03-01"), "latest")[0]
    assert first.value == pytest.approx(measured(first), rel=0.15)


def test_assumed_weather_is_declared_unused():
    forecast = model().forecast(TOWN, "weekly", as_of=MONDAY, what_if=WhatIf(temperature_offset=5))
    assert (forecast.weather_source, [warning.code for warning in forecast.warnings]) == ("none", ["what_if_unused"])


def test_an_adjustment_counts_for_its_share_of_the_real_hours():
    plain = points()
    first, second, *_ = points(adjustments=[adjustment("2024-03-05", "2024-03-06", "add", 167)], explain=True)
    assert (first.model_value, first.value) == (plain[0].value, pytest.approx(plain[0].value + 24))
    assert first.quantiles[0.9] == pytest.approx(plain[0].quantiles[0.9] + 24)
    assert [step.change for step in first.explanation.adjustments] == [pytest.approx(24)]
    assert (second.value, second.model_value) == (plain[1].value, None)


def test_whole_weeks_scale_and_set_exactly():
    changes = [adjustment(MONDAY, "2024-03-18", "scale", 1.1), adjustment("2024-03-11", "2024-03-18", "set", 5)]
    first, second, *_ = points(adjustments=changes)
    assert list(first.quantiles.values()) == pytest.approx([1.1 * each for each in points()[0].quantiles.values()])
    assert second.value == pytest.approx(5)
    assert width(second) == pytest.approx(5 * width(points()[1]) / points()[1].value, rel=0.05)


def test_losing_a_working_day_costs_more_than_losing_a_day_off():
    def without(start, end):
        return points(as_of="2024-02-28T09:00", adjustments=[adjustment(start, end, "set", 0)])[0].value

    assert without("2024-03-08", "2024-03-09") < without("2024-03-09", "2024-03-10") - 10


@every_quick_variant
def test_load_through_zero_is_forecast_as_well_as_any(variant):
    net = replace(TOWN, load=TOWN.load - 950)
    found = train(net.between(None, END), *VARIANTS[variant])
    values = [point.value for point in found.forecast(net, "weekly", as_of=MONDAY, weeks=12).points]
    assert values == pytest.approx([point.value - 950 for point in points(variant, weeks=12)], abs=5)
    assert min(values) < 0 and found.scores["weekly"]["mape"] is None


@every_quick_variant
@pytest.mark.parametrize(
    "history", [TOWN.between("2023-01-01", END), changed("2022-03-01", "2022-11-01", np.nan).between(None, END)]
)
def test_a_single_year_or_a_long_gap_still_trains(variant, history):
    year = train(history, *VARIANTS[variant]).forecast(history, "weekly", weeks=52).points
    assert np.mean([abs(point.value / measured(point) - 1) for point in year]) < 0.06


def test_a_history_without_whole_weeks_is_refused():
    days = CLOCK.locate(TOWN.times)[0]
    with pytest.raises(NotEnoughData, match="48 or more weeks"):
        train(replace(TOWN, load=np.where(days % 7 < 3, np.nan, TOWN.load)), "decomposition")
