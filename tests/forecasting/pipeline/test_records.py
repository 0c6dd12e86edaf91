"""Forecasts past the records of a synthetic town."""

from dataclasses import replace

import pytest

from forecasting.request import WhatIf
from tests.forecasting.town import TOWN, codes, trained, values, widths

PIPELINE = trained().forecaster.pipeline


def stored():
    """The same model, as a file of format 1 would give it."""
    pipeline = replace(PIPELINE, calibration=replace(PIPELINE.calibration, adaptive=False))
    return replace(trained(), forecaster=replace(trained().forecaster, pipeline=pipeline))


def forecast(model, day, offset, product="next-day"):
    what_if = WhatIf(temperature_offset=offset)
    return model.forecast(TOWN, product, as_of=day, weather="observed", what_if=what_if, explain=True)


def test_record_heat_keeps_half_of_the_excess_and_a_band_that_reaches_both_ends():
    new, old = (forecast(model, "2023-07-19", 14) for model in (trained(), stored()))
    top, plain = new.points[values(new).argmax()], values(old).max()
    record = max(PIPELINE.load_range.high, TOWN.between("2023-05-01", "2023-07-19").load.max())
    assert plain > 1.05 * record and top.value == pytest.approx((record + plain) / 2)
    assert top.quantiles[0.05] < 1.01 * record and 0.99 * plain < top.quantiles[0.95]
    assert top.explanation.contributions["saturation"] == pytest.approx(top.value - plain)
    assert sum(top.explanation.contributions.values()) == pytest.approx(top.value)
    assert "beyond_record" in set(codes(new)) & set(codes(old))
    assert values(forecast(trained(), "2023-07-19", 14, "peak"))[0] < plain


def test_record_cold_is_warned_of_and_not_damped():
    new, old = (forecast(model, "2023-01-18", -22) for model in (trained(), stored()))
    assert "beyond_record" in codes(new) and values(new) == pytest.approx(values(old))


def test_an_ordinary_day_is_left_alone():
    new, old = (forecast(model, "2023-04-19", 0) for model in (trained(), stored()))
    assert codes(new) == [] and (values(new) == values(old)).all() and widths(new) == pytest.approx(widths(old))
