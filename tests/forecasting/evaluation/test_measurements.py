from dataclasses import replace

import numpy as np
import pytest

from forecasting.evaluation.measurements import Measurements
from forecasting.events import Event


def times(history, *moments):
    return np.array([history.settings.clock.time(moment) for moment in moments])


def with_load(history, changes):
    load = history.load.copy()
    for moment, value in changes.items():
        load[history.times == history.settings.clock.time(moment)] = value
    return replace(history, load=load)


def total(history, product, start, end):
    return Measurements(history).values(product, times(history, start), times(history, end))[0]


def test_faults_outages_and_gaps_are_counted_apart_and_none_is_scored(town):
    start, end = times(town, "2025-02-10", "2025-02-11")
    history = with_load(town, {"2025-02-10T03:00": 0, "2025-02-10T05:00": np.nan, "2025-02-10T06:00": np.nan})
    history = replace(history, events=(Event("storm", *times(town, "2025-02-10T12:00", "2025-02-10T14:30"), "outage"),))
    found = Measurements.valid(history)
    assert found.unscored(start, end) == {"missing": 2, "faulty": 1, "outage": 3}
    hours = np.arange(start, end, 3600)
    assert np.flatnonzero(np.isnan(found.values("next-day", hours, hours + 3600))).tolist() == [3, 5, 6, 12, 13, 14]


def test_intervals_outside_the_history_have_no_value(town):
    starts = np.array([town.start - 3600, town.start, town.end])
    found = Measurements(town).values("curve", starts, starts + 3600)
    np.testing.assert_array_equal(found, [np.nan, town.load[0], np.nan])


def test_energy_of_the_spring_day_has_23_hours(town):
    load = town.between("2025-03-09", "2025-03-10").load
    assert len(load) == 23
    assert total(town, "energy", "2025-03-09", "2025-03-10") == pytest.approx(load.sum())


def test_a_day_that_is_not_over_has_no_total(town):
    assert np.isnan(total(town.between(None, "2025-02-10T23:00"), "energy", "2025-02-10", "2025-02-11"))


def test_a_day_with_long_gaps_has_no_total(town):
    history = with_load(town, {f"2025-02-10T0{hour}:00": np.nan for hour in (1, 2, 3)})
    assert np.isnan(total(history, "energy", "2025-02-10", "2025-02-11"))


def test_a_peak_is_scored_despite_a_gap_at_night_but_not_with_one_at_high_load(town):
    day = town.between("2025-02-10", "2025-02-11")
    assert total(with_load(town, {"2025-02-10T03:00": np.nan}), "peak", "2025-02-10", "2025-02-11") == day.load.max()
    highest = town.settings.clock.text(day.times[day.load.argmax()])
    assert np.isnan(total(with_load(town, {highest: np.nan}), "peak", "2025-02-10", "2025-02-11"))


@pytest.mark.parametrize(
    ("as_of", "start", "source"),
    [
        ("2025-02-20", "2025-02-20T18:00", "2025-02-13T18:00"),
        pytest.param("2025-03-12", "2025-03-12T18:00", "2025-03-05T18:00", id="across a clock change"),
        pytest.param("2025-02-13T09:00", "2025-02-20T18:00", "2025-02-06T18:00", id="last week was still to come"),
    ],
)
def test_last_week_follows_the_local_clock_and_was_known_at_the_origin(town, as_of, start, source):
    starts = times(town, start)
    found = Measurements(town).last_week("next-day", times(town, as_of), starts, starts + 3600)
    assert found[0] == town.between(source).load[0]
