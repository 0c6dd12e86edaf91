import numpy as np
import pytest

from benchmarks.calibration import with_weather_forecasts
from forecasting import SeriesSettings
from forecasting.evaluation.synthetic import synthetic_history


@pytest.mark.parametrize(("unit", "spread"), [("F", 2), ("C", 2 / 1.8)])
def test_the_noise_on_weather_forecasts_has_the_stated_size_in_either_unit(unit, spread):
    town = synthetic_history(SeriesSettings("UTC", temperature_unit=unit), "2024-01-01", "2025-01-05")
    first = town.settings.clock.day_of(town.start)
    runs = with_weather_forecasts(town, first + 80, first + 366, 2).issues
    errors = [
        run.readings["temperature"].values - town.values("temperature", run.issued_at, run.issued_at + 48 * 3600)
        for run in runs
    ]
    assert np.std(errors, axis=0)[[0, 24, 47]] == pytest.approx([spread] * 3, rel=0.12)
