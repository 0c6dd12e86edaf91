import numpy as np
import pytest

from forecasting.errors import NotEnoughData, StaleLoad
from forecasting.methods.similar_day import similar_day_forecast
from tests.forecasting.town import TOWN, codes, covered, measured, values, widths

SILENT = TOWN.between(None, "2023-05-01")


def test_it_tells_working_days_from_days_off():
    for day in ("2023-04-24", "2023-04-29"):
        forecast = similar_day_forecast(TOWN, as_of=day)
        assert (forecast.method, forecast.weather_source) == ("similar-day", "none")
        assert values(forecast) == pytest.approx(measured(forecast), rel=0.1)


def test_its_band_grows_with_the_silence_and_still_holds():
    week, months = (similar_day_forecast(SILENT, as_of=day) for day in ("2023-05-09", "2023-06-27"))
    assert codes(months) == ["stale_load"]
    assert widths(months).mean() > 2 * widths(week).mean()
    assert covered(months).mean() > 0.8


def test_its_explanation_adds_up_and_names_the_days():
    point = similar_day_forecast(TOWN, as_of="2023-04-29", explain=True).points[12]
    assert sum(point.explanation.contributions.values()) == pytest.approx(point.value)
    assert point.explanation.similar_days == ("2023-04-22", "2023-04-23")


def test_it_gives_up_after_sixty_days():
    with pytest.raises(StaleLoad, match="over 60 days"):
        similar_day_forecast(SILENT, as_of="2023-07-01")


def test_it_needs_two_days_of_load():
    for product in ("next-hour", "peak", "energy", "curve"):
        assert "short_history" in codes(similar_day_forecast(TOWN.between("2023-04-29", "2023-05-01"), product))
    assert "short_history" not in codes(similar_day_forecast(TOWN.between("2023-04-17", "2023-05-01")))
    with pytest.raises(NotEnoughData, match="needs 2 days"):
        similar_day_forecast(TOWN.between("2023-04-30", "2023-05-01"))


def test_on_a_few_days_its_band_holds_and_it_names_only_days_that_were_measured():
    days = np.datetime64("2023-01-05") + 17 * np.arange(20)
    forecasts = [similar_day_forecast(TOWN.between(str(day - 3), str(day)), explain=True) for day in days]
    assert 0.8 < np.mean([covered(each).mean() for each in forecasts]) < 0.995
    assert all(
        min(each.points[0].explanation.similar_days) >= str(day - 3) for each, day in zip(forecasts, days, strict=True)
    )
