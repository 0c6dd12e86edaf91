from dataclasses import replace

import numpy as np
import pytest

from forecasting import train
from forecasting.errors import NotEnoughData
from forecasting.evaluation.synthetic import synthetic_history
from forecasting.features.calendar import Calendar
from forecasting.features.cleaned_days import training_days
from forecasting.features.days import AVERAGE, PEAK
from forecasting.methods.daily.neuro_fuzzy.method import METHOD, fit_machine
from forecasting.methods.daily.neuro_fuzzy.partitions import SEASONS, Seasons, day_types
from forecasting.request import WhatIf
from forecasting.series import SeriesSettings

SETTINGS = SeriesSettings("America/New_York", country="US")
TOWN = synthetic_history(SETTINGS, "2020-11-01", "2025-01-01")
END = "2024-01-01"


@pytest.fixture(scope="module")
def model():
    return train(TOWN.between(None, END), "neuro-fuzzy", {"epochs": 200})


def peak(model, **options):
    return model.forecast(TOWN, "peak", as_of="2024-01-17", weather="observed", explain=True, **options).points[0]


def seasons_of(history):
    days = training_days(history)
    return Seasons.fit(days.samples(days.usable_rows), days.load[days.usable_rows].max(axis=1))


def test_the_next_years_peaks_beat_last_weeks_by_far(model):
    days = training_days(TOWN)
    rows = np.arange(len(days) - 365, len(days))
    errors = np.abs(model.forecaster.predictor.totals(days.samples(rows)) / days.totals[rows] - 1).mean(axis=0)
    last_week = np.abs(days.totals[rows - 7] / days.totals[rows] - 1).mean(axis=0)
    assert errors[PEAK] < 0.45 * last_week[PEAK] and errors[AVERAGE] < 0.7 * last_week[AVERAGE]


def test_the_grades_and_the_growth_reproduce_the_peak(model):
    point = peak(model)
    found = point.explanation
    assert (found.inputs["season"], found.inputs["day_type"]) == ("winter", "midweek")
    assert [len(grades) for grades in found.memberships.values()] == [3, 3, 3, 3, 3, 5]
    assert all(sum(grades.values()) == pytest.approx(1) for grades in found.memberships.values())
    centroid = np.dot([*found.memberships["detrended_peak"].values()], [0, 0.25, 0.5, 0.75, 1])
    detrended = model.forecaster.predictor.machine.peak.unscaled(centroid)
    assert detrended + found.contributions["growth"] == pytest.approx(point.value)
    assert sum(found.contributions.values()) == pytest.approx(point.value)


def test_the_sensitivities_foretell_a_warmer_day(model):
    plain, warmer = peak(model), peak(model, what_if=WhatIf(temperature_offset=0.05))
    slope = sum(plain.explanation.sensitivities[f"{name}_temperature"] for name in ("mean", "max", "min"))
    assert slope < 0 and warmer.value - plain.value == pytest.approx(0.05 * slope, rel=0.05)


def test_a_month_is_explained_by_its_four_day_types(model):
    parts = model.explanation(month=7).parts
    assert len(parts) == 4 and all("summer" in part.name for part in parts)
    assert all(sum(part.drivers.values()) == pytest.approx(1) for part in parts)


def test_day_types_follow_the_countrys_weekend():
    week = np.arange("2024-07-01", "2024-07-08", dtype="datetime64[D]").astype(int)
    assert day_types(Calendar(SETTINGS, week)).tolist() == [0, 1, 1, 3, 2, 2, 2]
    assert day_types(Calendar(SeriesSettings("Asia/Riyadh", country="SA"), week)).tolist() == [1, 1, 1, 2, 2, 2, 0]


def test_winter_is_in_july_where_july_is_cold():
    south = replace(TOWN, weather={"temperature": 24 - TOWN.weather["temperature"]})
    for history, expected in ((TOWN, ["winter", "transition", "summer"]), (south, ["summer", "transition", "winter"])):
        assert [SEASONS[seasons_of(history).of_month[month]] for month in (0, 3, 6)] == expected


def test_growth_is_found_in_years_but_not_in_one():
    assert seasons_of(TOWN).growth == pytest.approx([27, 24, 28], abs=8)
    assert seasons_of(TOWN.between(END)).growth == (0, 0, 0)


@pytest.mark.parametrize("other_seasons", [0, 0.3])
def test_two_months_of_net_load_without_holidays_give_valid_peaks(other_seasons):
    town = synthetic_history(SeriesSettings("Europe/Amsterdam", 15), "2024-01-01", "2024-03-15")
    days = training_days(replace(town, load=town.load - 1400))
    params = METHOD.checked_params({"epochs": 200, "other_seasons": other_seasons})
    rows, held = days.usable_rows[:-14], days.usable_rows[-14:]
    peaks = fit_machine(days, rows, params, lambda _: None).totals(days.samples(held))[:, PEAK]
    assert np.abs(peaks - days.totals[held, PEAK]).mean() < 80


def test_it_needs_temperature():
    with pytest.raises(NotEnoughData, match="temperature"):
        train(replace(TOWN, weather={}), "neuro-fuzzy")
