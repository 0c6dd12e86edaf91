"""The library as it is met in a notebook."""

import numpy as np
import pandas as pd
import pytest

from forecasting import read_history
from forecasting.adjustments import Adjustment
from forecasting.errors import InvalidInput
from forecasting.request import WhatIf
from tests.forecasting.town import CLOCK, SETTINGS, TOWN, trained, values

DAY = {"as_of": "2023-07-12", "weather": "observed"}


def forecast(product="next-day", **options):
    return trained().forecast(TOWN, product, **DAY, **options)


def test_reprs_are_one_short_line():
    assert repr(trained()).startswith("<Model regression, trained on 2021-01-01 to 2022-12-31, next-day MAPE ")
    assert repr(forecast()).startswith(
        "<Forecast next-day by regression, 2023-07-12 00:00 to 2023-07-13 00:00: 24 points"
    )
    assert all(len(repr(each)) < 200 for each in (trained(), TOWN, forecast(explain=True), forecast("peak")))


def test_a_what_if_may_be_a_dict_or_a_frame():
    assert forecast(what_if={"temperature_offset": 3}) == forecast(what_if=WhatIf({}, 3.0)) != forecast()
    start = CLOCK.time("2023-07-12")
    times = pd.date_range("2023-07-12", periods=24, freq="h", tz=SETTINGS.timezone)
    warmer = pd.Series(TOWN.values("temperature", start, start + 86400) + 3, times)
    for what_if in ({"temperature": warmer}, warmer.to_frame("temperature"), {"temperature": warmer.tz_localize(None)}):
        assert values(forecast(what_if=what_if)) == pytest.approx(values(forecast(what_if={"temperature_offset": 3})))


@pytest.mark.parametrize("what_if", [{"temperature": 30}, {"temp": 3}, {"temperature_offset": "3"}, {}, 3])
def test_a_what_if_that_is_unclear_is_refused_with_the_remedy(what_if):
    with pytest.raises(InvalidInput, match="temperature_offset"):
        forecast(what_if=what_if)


def test_the_frames_contributions_add_up_to_its_values_even_under_an_adjustment():
    added = Adjustment(
        operation="add", amount=50, start=CLOCK.time("2023-07-12T10:00"), end=CLOCK.time("2023-07-12T12:00")
    )
    frame = forecast(explain=True, adjustments=[added]).to_frame()
    assert frame["contribution_adjustments"].sum() == pytest.approx(100)
    assert frame.filter(like="contribution_").sum(axis=1).to_numpy() == pytest.approx(frame["value"].to_numpy())


def test_a_plot_shows_the_values_the_bands_and_the_measured_load():
    made = forecast(quantiles=(0.05, 0.5, 0.95))
    band, line, measured = made.plot(TOWN).data
    assert list(line.y) == values(made).tolist()
    assert (band.name, max(band.y)) == ("5% to 95%", max(point.quantiles[0.95] for point in made.points))
    assert len(measured.y) == 4 * 24
    peak = forecast("peak")
    assert peak.plot().data[-1].x == (peak.points[0].peak_time,)


def test_reading_finer_load_into_hourly_settings_warns():
    frame = pd.DataFrame({"time": pd.date_range("2023-07-12", periods=96, freq="30min"), "load": np.arange(96.0) % 48})
    with pytest.warns(UserWarning, match="set resolution_minutes to 30"):
        read_history(frame, SETTINGS)
