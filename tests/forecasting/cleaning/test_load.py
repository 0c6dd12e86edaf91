from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forecasting.cleaning import REASONS, load_faults
from forecasting.evaluation.synthetic import synthetic_history
from forecasting.series import RESOLUTIONS, SeriesSettings


class Meter:
    """Synthetic readings from Monday 2 September 2024, across an autumn clock change."""

    def __init__(self, minutes=60, timezone="Europe/Berlin"):
        history = _history(minutes, timezone)
        self.settings, self.times, self.load = history.settings, history.times, history.load.copy()
        self.hour = self.settings.clock.per_hour
        self.day = 24 * self.hour
        days, slots = self.settings.clock.locate(self.times)
        self.days, self.hours = days - days[0], slots / self.hour
        self.random = np.random.default_rng(minutes)

    def flagged(self, end=None, start=0):
        faults = load_faults(self.load[start:end], self.times[start:end], self.settings)
        return {start + int(at): REASONS[faults[at]] for at in np.flatnonzero(faults)}

    def flagged_when_last(self, places):
        return [at for at in places if at in self.flagged(at + 1, max(at - 40 * self.day, 0))]


@cache
def _history(minutes, timezone):
    return synthetic_history(SeriesSettings(timezone, minutes, country="DE"), "2024-09-02", "2024-11-21")


@pytest.fixture(params=[60, 15])
def meter(request):
    return Meter(request.param)


def span(start, length, reason):
    return dict.fromkeys(range(start, start + length), reason)


@pytest.mark.parametrize("minutes", RESOLUTIONS)
def test_valid_load_is_left_alone(minutes):
    meter = Meter(minutes)
    assert meter.flagged() == {}
    assert meter.flagged_when_last(range(5, len(meter.load), 37 * meter.hour + 1)) == []


@pytest.mark.parametrize("length", [1, 3])
@pytest.mark.parametrize(
    ("factor", "reason"), [(2.5, "spike"), (0.5, "spike"), (0, "false_zero"), (10, "impossible"), (-1, "impossible")]
)
def test_bursts_are_caught_at_the_start_in_the_middle_and_at_the_end(meter, factor, reason, length):
    places = [0, 30 * meter.day + 11 * meter.hour, len(meter.load) - length]
    for at in places:
        meter.load[at : at + length] *= factor
    found = meter.flagged()
    assert list(found) == [at + offset for at in places for offset in range(length)]
    assert found[places[1]] == reason


def test_a_modest_spike_is_trusted_until_the_load_comes_back(meter):
    at = 30 * meter.day + 2 * meter.hour
    meter.load[at] *= 1.3
    assert meter.flagged(at + 1) == {}
    assert meter.flagged(at + 2) == {at: "spike"}


def test_a_burst_may_swing_both_ways(meter):
    meter.load[500:504] *= [10, 0.2, 4, 2]
    assert list(meter.flagged()) == [500, 501, 502, 503]


def test_spikes_beside_gaps_are_caught(meter):
    at, day = 30 * meter.day, meter.day
    meter.load[at : at + day] = meter.load[-day:-1] = np.nan
    meter.load[[at - 1, at + day, -1]] *= 10
    assert list(meter.flagged()) == [at - 1, at + day, len(meter.load) - 1]


def test_gaps_raise_no_alarm(meter):
    meter.load[meter.random.random(len(meter.load)) < 0.3] = np.nan
    meter.load[20 * meter.day : 45 * meter.day + 9 * meter.hour] = np.nan
    assert meter.flagged() == {}


@pytest.mark.parametrize("factor", [0, 10])
def test_frequent_faults_do_not_become_the_usual(meter, factor):
    places = np.flatnonzero(meter.random.random(len(meter.load)) < 0.02)
    meter.load[places] *= factor
    assert list(meter.flagged()) == list(places)


@pytest.mark.parametrize("hours", [5, 200, 50 * 24])
def test_a_stuck_meter_is_caught_also_while_it_lasts(meter, hours):
    at, length = 20 * meter.day, hours * meter.hour
    meter.load[at : at + length] = meter.load[at - 1]
    assert meter.flagged() == meter.flagged(at + length) == span(at, length, "stuck")


@pytest.mark.parametrize("hours", [2, 30, 50 * 24])
@pytest.mark.parametrize(("value", "reason"), [(0, "false_zero"), (-9999, "impossible"), (np.inf, "impossible")])
def test_zeros_and_sentinels_never_become_a_level(meter, hours, value, reason):
    at, length = 20 * meter.day, hours * meter.hour
    meter.load[at : at + length] = value
    assert meter.flagged() == meter.flagged(at + length) == span(at, length, reason)


def test_repeated_dropouts_are_all_caught(meter):
    starts = [(20 + 3 * n) * meter.day + 7 * n * meter.hour for n in range(10)]
    for at in starts:
        meter.load[at : at + 5 * meter.hour] = 0
    assert list(meter.flagged()) == [at + offset for at in starts for offset in range(5 * meter.hour)]


def test_a_true_load_of_9999_is_no_sentinel(meter):
    meter.load = (meter.load * 9999 / meter.load[700]).round(1)
    assert meter.flagged() == {}


@pytest.mark.parametrize("factor", [1000, 0.001, 10, 0.1, -1])
@pytest.mark.parametrize("hours", [8, 72])
def test_a_unit_error_is_caught(meter, factor, hours):
    at, length = 30 * meter.day + 12 * meter.hour, hours * meter.hour
    meter.load[at : at + length] *= factor
    assert meter.flagged() == span(at, length, "impossible")
    assert meter.flagged(at + 8 * meter.hour) == span(at, 8 * meter.hour, "impossible")


def test_the_doubled_hour_is_named_on_a_fixed_offset(meter):
    meter = Meter(meter.settings.resolution_minutes, "Etc/GMT+5")
    at = (meter.settings.clock.time("2024-11-03T01:00") - meter.times[0]) // meter.settings.clock.step
    meter.load[at : at + meter.hour] *= 2
    assert meter.flagged() == meter.flagged(at + meter.hour) == span(at, meter.hour, "doubled_hour")


@pytest.mark.parametrize(
    ("factor", "delay"), [(0.75, 0), (1.3, 0), (0.5, 3), (2, 3), (4, 3), (0.2, 3), (10, 24), (0.1, 24), (1000, 24)]
)
def test_a_level_shift_is_accepted_after_hours_that_depend_on_its_size(meter, factor, delay):
    at = 40 * meter.day + 10 * meter.hour
    meter.load[at:] *= factor
    accepted = at + delay * meter.hour + 1
    for end in [accepted, accepted + 1, *range(accepted + 2, len(meter.load), 61 * meter.hour), None]:
        assert meter.flagged(end) == {}


def test_the_end_of_a_lasting_shift_is_trusted_at_once(meter):
    start, end = 40 * meter.day, 43 * meter.day
    meter.load[start:end] *= 0.5
    assert meter.flagged(end + 1) == meter.flagged() == {}


def test_a_heat_wave_is_left_alone(meter):
    meter.load *= 1 + 0.9 * (abs(meter.days - 50) <= 1) * np.exp(-0.5 * ((meter.hours - 15) / 3.2) ** 2)
    assert meter.flagged() == {}
    assert meter.flagged_when_last(range(49 * meter.day, 50 * meter.day, meter.hour)) == []


def plant(meter, idle):
    working = (meter.days % 7 < 5) & (meter.hours >= 6) & (meter.hours < 18 + (meter.days % 11 == 0))
    return np.where(working & (abs(meter.days - 58) > 3), meter.load, idle)


def solar(meter):
    sun = np.maximum(np.cos((meter.hours - 12) * np.pi / 12) - meter.days / 300, 0)
    return -(sun * meter.random.uniform(0.1, 1, 81)[meter.days] * meter.random.uniform(0.6, 1, len(sun))).round(3)


SHAPES = {
    "plant that stops": lambda meter: plant(meter, 0),
    "plant on standby": lambda meter: plant(meter, 40),
    "plant with a noisy base": lambda meter: plant(meter, meter.load / 4),
    "solar feeder": solar,
    "net load": lambda meter: (
        meter.load - 900 + 900 * solar(meter) + meter.random.normal(0, 40, len(meter.load))
    ).round(),
    "coarse meter": lambda meter: (meter.load / 100).round(),
    "very coarse meter": lambda meter: (meter.load / 300).round(),
    "capped load": lambda meter: np.minimum(meter.load, 950),
    "nightly pulse": lambda meter: meter.load + 800 * (meter.hours == 2),
    "constant": lambda meter: np.full(len(meter.load), 5.0),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_unusual_but_real_shapes_are_left_alone(meter, shape):
    meter.load = SHAPES[shape](meter)
    assert meter.flagged() == {}
    assert meter.flagged_when_last(range(21 * meter.day, len(meter.load), 29 * meter.hour + 1)) == []


@pytest.mark.parametrize("shape", ["plant that stops", "solar feeder", "net load", "coarse meter"])
def test_faults_are_still_caught_in_unusual_shapes(meter, shape):
    meter.load = SHAPES[shape](meter)
    spike, stuck = 30 * meter.day + 12 * meter.hour, 43 * meter.day + 12 * meter.hour
    meter.load[spike] = 10 * abs(meter.load).max()
    meter.load[stuck : stuck + 3 * meter.day] = meter.load[stuck - 1]
    assert {spike, *range(stuck, stuck + 3 * meter.day)} <= set(meter.flagged())


@pytest.mark.parametrize("days", [1, 2, 4])
def test_a_few_days_are_enough_to_catch_a_last_spike(meter, days):
    end = days * meter.day
    meter.load[end - 1] *= 10
    assert list(meter.flagged(end)) == [end - 1]


def test_a_fault_code_does_not_depend_on_the_distant_past(meter):
    meter.load[: 15 * meter.day] *= meter.random.uniform(0, 50, 15 * meter.day)
    meter.load[70 * meter.day] *= 1.3
    recent = {at: reason for at, reason in meter.flagged().items() if at > 60 * meter.day}
    assert recent == meter.flagged(start=40 * meter.day) == {70 * meter.day: "spike"}


@settings(derandomize=True, max_examples=100, deadline=None)
@given(
    st.lists(st.tuples(st.floats() | st.sampled_from([0, 1, -9999, np.nan]), st.integers(1, 40)), max_size=25),
    st.sampled_from(RESOLUTIONS),
)
def test_any_readings_get_a_fault_code_and_stay_unchanged(pieces, minutes):
    values = np.array([value for value, count in pieces for _ in range(count)], float)
    values.flags.writeable = False
    faults = load_faults(values, np.arange(len(values)) * minutes * 60 - 7200, SeriesSettings("UTC", minutes))
    assert faults.shape == values.shape
    assert not faults[np.isnan(values)].any()
    assert faults[np.isinf(values)].all()


def test_a_small_fluctuation_before_a_spike_is_kept(meter):
    at = 30 * meter.day + 2 * meter.hour
    meter.load[at - 1 :] *= 0.94
    meter.load[at] *= 10
    assert list(meter.flagged()) == [at]


@pytest.mark.parametrize("factor", [1000, 0.001])
def test_a_unit_error_is_caught_though_the_load_rose_meanwhile(meter, factor):
    at, length = 30 * meter.day + 4 * meter.hour, 15 * meter.hour
    meter.load[at + meter.hour :] *= 1.4
    meter.load[at : at + length] *= factor
    assert meter.flagged() == span(at, length, "impossible")
