"""A history from a DataFrame or a file, for use without the service."""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from forecasting.errors import InvalidInput
from forecasting.history import History, WeatherIssue
from forecasting.ingest import ReadOptions, Upload, read_frame, read_upload
from forecasting.ingest.settings_fit import averaged_load, first_temperatures
from forecasting.series import SeriesSettings

if TYPE_CHECKING:
    import pandas as pd


def read_history(source: "pd.DataFrame | Path | str", settings: SeriesSettings, **options: Any) -> History:
    """Reads it as an upload would be read. The options are those of ``ReadOptions``, and these:

    - ``weather_forecasts``: a DataFrame or a file of archived runs, with an ``issued_at`` column.
    - ``weather_forecast_options``: the ``ReadOptions`` for those.
    - ``weather_only``: no load is looked for in ``source``. If it has that column, it holds runs and no measurements.
    """
    weather_forecasts = options.pop("weather_forecasts", None)
    run_options = options.pop("weather_forecast_options", None)
    weather_only = options.pop("weather_only", False)
    upload = _read(source, settings, ReadOptions(**options), weather_only)
    doubts = first_temperatures(upload, settings, ReadOptions(**options))
    for notice in (*averaged_load(upload.readings.get("load"), settings), *doubts):
        warnings.warn(notice.detail, stacklevel=2)
    runs = upload.runs
    if weather_forecasts is not None:
        runs += archived_runs(_read(weather_forecasts, settings, run_options or ReadOptions(), True))
    return History.from_readings(settings, {} if upload.runs else upload.readings, runs)


def archived_runs(upload: Upload) -> tuple[WeatherIssue, ...]:
    """The runs of a table that must have some."""
    if not upload.runs:
        detail = "Archived weather forecasts need an issued_at column, which says when each row's run was issued."
        raise InvalidInput(detail, code="no_time_column")
    return upload.runs


def _read(
    source: "pd.DataFrame | Path | str", settings: SeriesSettings, options: ReadOptions, weather_only: bool
) -> Upload:
    if isinstance(source, Path | str):
        upload = read_upload(Path(source).read_bytes(), settings, options, weather_only=weather_only)
    else:
        upload = read_frame(source, settings, options, weather_only=weather_only)
    for notice in upload.warnings:
        warnings.warn(notice.detail, stacklevel=3)
    return upload
