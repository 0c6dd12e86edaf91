from dataclasses import replace

import numpy as np
import pytest

from forecasting import train
from forecasting.errors import InvalidInput
from forecasting.request import WhatIf
from forecasting.weather.scenarios import standard_errors
from tests.forecasting.town import CLOCK, TOWN, codes, covered, during, issue, trained, values, widths

AS_OF = "2023-07-18T09:00"
NOW = CLOCK.time(AS_OF)


def forecast(*issues, history=TOWN, as_of=AS_OF, **options):
    return trained().forecast(replace(history, issues=issues), as_of=as_of, **options)


def test_missing_weather_is_estimated_declared_and_widens_the_band():
    blind, issued, observed = forecast(), forecast(issue(NOW - 3600)), forecast(weather="observed")
    assert [each.weather_source for each in (blind, issued, observed)] == ["estimated", "forecast", "observed"]
    assert (codes(blind), codes(issued), codes(observed)) == (["weather_estimated"], [], [])
    assert "2023-07-18T09:00" in blind.warnings[0].detail
    assert widths(blind).mean() > widths(issued).mean() > widths(observed).mean()
    assert values(issued) == pytest.approx(values(observed))


def test_the_newest_issue_by_as_of_is_used():
    old, new, future = issue(NOW - 7200, error=-4), issue(NOW), issue(NOW + 1, error=6)
    assert values(forecast(old, new, future)) == pytest.approx(values(forecast(new)))
    assert values(forecast(old)).max() < 0.97 * values(forecast(new)).max()


def test_an_older_issue_covers_what_a_newer_one_does_not():
    both = forecast(issue(NOW - 7200), issue(NOW, hours=6))
    assert both.weather_source == "forecast"
    assert forecast(issue(NOW, hours=6)).weather_source == "estimated"


def test_three_hourly_weather_is_interpolated():
    coarse = forecast(issue(NOW, every=3))
    assert coarse.weather_source == "forecast"
    assert values(coarse) == pytest.approx(values(forecast(issue(NOW))), rel=0.015)


@pytest.mark.parametrize("error", [999, -35])
def test_a_faulty_value_in_an_issue_is_replaced_and_declared(error):
    found = forecast(issue(NOW, error=np.where(np.arange(72) == 30, error, 0)))
    assert values(found) == pytest.approx(values(forecast(issue(NOW))), rel=0.01)
    assert codes(found) == ["weather_replaced"]


def test_latest_uses_all_stored_weather():
    history = replace(TOWN, load=np.where(during(AS_OF), np.nan, TOWN.load))
    assert values(forecast(history=history, as_of="latest")) == pytest.approx(values(forecast(weather="observed")))


def test_a_gap_in_observed_weather_is_declared():
    temperature = np.where(during("2023-07-19T06:00", "2023-07-19T18:00"), np.nan, TOWN.weather["temperature"])
    found = forecast(history=replace(TOWN, weather={"temperature": temperature}), weather="observed")
    assert (found.weather_source, codes(found)) == ("estimated", ["weather_estimated"])


def test_with_no_recent_weather_the_seasonal_normal_stands_in():
    found = forecast(history=replace(TOWN, weather={}))
    assert values(found) == pytest.approx(values(forecast(weather="observed")), rel=0.15)


def test_weather_and_load_beyond_training_are_declared():
    assert codes(forecast(issue(NOW, error=22))) == [
        "weather_out_of_range",
        "weather_forecast_implausible",
        "beyond_record",
        "load_out_of_range",
    ]


def test_winter_weather_in_july_is_declared():
    warning = forecast(issue(NOW, error=-20)).warnings[0]
    assert "is usual at this time of year" in warning.detail


def test_a_temperature_feed_that_stopped_does_not_hold_training_back():
    stopped = {"temperature": np.where(during("2022-03-01"), np.nan, TOWN.weather["temperature"])}
    history = replace(TOWN, weather=stopped)
    assert train(history, "regression").forecast(history).weather_source == "none"


@pytest.mark.parametrize("noise", [None, 0.3, 3.0])
def test_coverage_holds_whatever_the_weather_forecasts_are_worth(noise):
    random, first = np.random.default_rng(0), CLOCK.time("2023-01-01T06:00")
    moments = range(first, first + 360 * 86400, 86400)
    issues = [] if noise is None else [issue(moment, error=random.normal(0, noise)) for moment in moments]
    inside = [covered(forecast(*issues, as_of=CLOCK.local(moment + 3 * 3600))) for moment in moments[20::3]]
    assert 0.84 < np.concatenate(inside).mean() < 0.96


def test_the_error_of_weather_forecasts_is_learnt_from_stored_issues():
    def width(size):
        # Errors with any pattern would be corrected, and leave a narrow band.
        errors = np.random.default_rng(0).normal(0, size, 21)
        past = [issue(NOW - days * 86400, error=errors[days]) for days in range(20, 0, -1)]
        return widths(forecast(*past, issue(NOW))).mean()

    assert width(0.1) < widths(forecast(issue(NOW))).mean() < width(4)


def test_a_warmer_summer_day_takes_more_load():
    plain = values(forecast(issue(NOW)))
    offset = values(forecast(issue(NOW), what_if=WhatIf(temperature_offset=4)))
    table = forecast(what_if=WhatIf(issue(NOW, error=4).readings))
    assert offset.max() > 1.04 * plain.max()
    assert (values(table), table.weather_source) == (pytest.approx(offset), "forecast")


def test_a_what_if_that_misses_the_period_is_refused():
    with pytest.raises(InvalidInput, match="would change nothing"):
        forecast(what_if=WhatIf(issue(NOW - 9 * 86400).readings))


def test_scenarios_have_the_stated_variance_and_memory():
    errors, others = standard_errors(100, 12, 0), standard_errors(100, 12, 1)
    assert errors.mean(axis=0) == pytest.approx(0, abs=1e-12)
    assert errors.var(axis=0) == pytest.approx(1)
    assert (errors[:, 40] * errors[:, 52]).mean() == pytest.approx(np.exp(-1), abs=0.2)
    assert (errors * others).mean(axis=0) == pytest.approx(0, abs=1e-12)
