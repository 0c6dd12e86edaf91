"""Weather forecasts are corrected from their own past errors. All the data is synthetic."""

from dataclasses import replace

import numpy as np
import pytest

from forecasting import train
from forecasting.core.clock import DAY, HOUR
from tests.forecasting.town import CLOCK, TOWN, codes, issue, trained, values, widths

AS_OF = CLOCK.time("2023-07-12T09:00")
AFTERNOON_BIAS = 4 * np.sin(np.pi * np.arange(72) / 24) ** 2


def with_runs(days, error=AFTERNOON_BIAS, history=TOWN, until=AS_OF):
    return replace(history, issues=tuple(issue(until - back * DAY, error=error) for back in range(days)[::-1]))


def forecast(history, model=None, as_of=AS_OF, product="next-day"):
    return (model or trained()).forecast(history, product, as_of=CLOCK.local(as_of), with_weather=True)


def errors(made):
    start = int(made.points[0].start.timestamp())
    used = np.array([point.weather["temperature"].value for point in made.points])
    return used - TOWN.values("temperature", start, start + len(used) * HOUR)


def test_a_first_run_is_taken_as_it_comes():
    made = forecast(with_runs(1))
    assert errors(made) == pytest.approx(AFTERNOON_BIAS[15:39])
    assert {point.weather["temperature"].source for point in made.points} == {"forecast"}


def test_a_bias_by_the_hour_shrinks_as_runs_accumulate_and_the_band_follows():
    few, many = forecast(with_runs(6)), forecast(with_runs(70))
    assert np.abs(errors(many)).mean() < 0.1 * AFTERNOON_BIAS.mean()
    assert np.abs(errors(many)).mean() < np.abs(errors(few)).mean() < AFTERNOON_BIAS.mean()
    assert widths(many).mean() < 0.8 * widths(forecast(with_runs(1))).mean()


@pytest.mark.parametrize("later", [0, HOUR, 2 * HOUR + 600, 3 * HOUR])
def test_the_correction_reads_nothing_after_as_of(later):
    history, as_of = with_runs(40), AS_OF + later
    temperature = np.where(history.times + HOUR > as_of, 35.0, history.weather["temperature"])
    other = replace(history, weather={"temperature": temperature}, issues=(*history.issues, issue(as_of + 1, error=9)))
    assert values(forecast(other, as_of=as_of)) == pytest.approx(values(forecast(history, as_of=as_of)), rel=1e-12)


def test_the_next_hour_starts_from_the_error_just_measured():
    random = np.random.default_rng(0)
    history = replace(TOWN, issues=tuple(issue(AS_OF - back * DAY, error=random.normal()) for back in range(60, 0, -1)))
    history = replace(history, issues=(*history.issues, issue(AS_OF - 2 * HOUR, error=2.5)))
    # 15:00 UTC, three hours after an origin that the correction is fitted for.
    assert abs(errors(forecast(history, as_of=AS_OF + 2 * HOUR, product="next-hour"))[0]) < 1


def test_training_learns_from_archived_runs_that_a_forecast_no_longer_reads():
    end = AS_OF - 100 * DAY
    model = train(with_runs(200, history=TOWN.cut(end - 200 * DAY, end), until=end - 3 * DAY), "regression")
    assert np.abs(errors(forecast(with_runs(1), model))).mean() < 0.4 * AFTERNOON_BIAS.mean()


def test_a_run_in_the_wrong_unit_is_used_with_a_warning():
    winter = CLOCK.time("2023-01-25T09:00")
    celsius = TOWN.values("temperature", winter, winter + 72 * HOUR)
    made = forecast(with_runs(1, error=0.8 * celsius + 32, until=winter), as_of=winter)
    assert "It looks like °F" in next(each.detail for each in made.warnings if each.code.endswith("implausible"))
    assert errors(made).min() > 20


def test_a_run_that_is_far_off_only_at_its_start_raises_no_alarm():
    error = 11 * np.exp(-np.arange(72) / 2)
    assert "weather_forecast_implausible" not in codes(forecast(with_runs(1, error=error)))
