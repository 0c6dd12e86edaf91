"""Whether a first file fits the settings that it was read under, which may be mere defaults."""

from dataclasses import replace

import numpy as np

from forecasting.core.readings import Readings
from forecasting.errors import InvalidInput, Notice
from forecasting.ingest.options import ReadOptions
from forecasting.ingest.upload import Upload
from forecasting.ingest.values.units import unit_in
from forecasting.series import RESOLUTIONS, SeriesSettings

CELSIUS_RANGE = -35, 46
"""Nearly every air temperature in °C lies within it. In °F, only those of a cold spell do."""
FEWEST_TEMPERATURES = 24
_FAULTY_SHARE = 0.005
"""So many values may be a dead sensor's markers."""


def fits_intervals(readings: Readings, settings: SeriesSettings) -> bool:
    """Whether each reading lies within one of the series' intervals."""
    clock = settings.clock
    return bool((clock.floor(readings.starts) == clock.floor(readings.starts + readings.seconds - 1)).all())


def finest_resolution(load: Readings, settings: SeriesSettings) -> int:
    """The finest at which every reading of load fits within one interval, and none is left without readings."""
    usual = np.median(np.diff(load.starts)) if len(load) > 1 else 0
    for minutes in RESOLUTIONS:
        try:
            if 60 * minutes >= min(usual, 3600) and fits_intervals(load, replace(settings, resolution_minutes=minutes)):
                return minutes
        except InvalidInput:
            continue
    return settings.resolution_minutes


def averaged_load(load: Readings | None, settings: SeriesSettings) -> tuple[Notice, ...]:
    if not load or (finest := finest_resolution(load, settings)) >= settings.resolution_minutes:
        return ()
    detail = (
        f"The load is fine enough for intervals of {finest} minutes, and resolution_minutes is "
        f"{settings.resolution_minutes}, so forecasts and peaks will be averages over that long. To keep the detail, "
        f"set resolution_minutes to {finest} before you train."
    )
    return (Notice("load_averaged", detail),)


def may_be_celsius(upload: Upload, settings: SeriesSettings, options: ReadOptions) -> bool:
    """Whether temperatures that were taken for °F, with nothing to say so, could as well be °C."""
    readings, column = upload.readings.get("temperature"), upload.interpretation.columns.get("temperature", "")
    if settings.temperature_unit != "F" or not readings or options.temperature_unit or unit_in(column):
        return False
    low, high = np.quantile(readings.values, [_FAULTY_SHARE, 1 - _FAULTY_SHARE])
    return bool(CELSIUS_RANGE[0] <= low and high <= CELSIUS_RANGE[1])


def celsius_warning(temperature: Readings, doubt: str = "which is a cold spell throughout") -> Notice:
    low, high = np.quantile(temperature.values, [_FAULTY_SHARE, 1 - _FAULTY_SHARE])
    detail = (
        f"The temperatures were read as °F, from {low:.0f} to {high:.0f}, {doubt}. If they are °C, send the file "
        "again with the file's temperature_unit=C."
    )
    return Notice("temperature_unit_doubtful", detail)


def first_temperatures(upload: Upload, settings: SeriesSettings, options: ReadOptions) -> tuple[Notice, ...]:
    """For temperatures that there are no earlier ones to compare with."""
    temperature = upload.readings.get("temperature", Readings.empty())
    doubtful = len(temperature) >= FEWEST_TEMPERATURES and may_be_celsius(upload, settings, options)
    return (celsius_warning(temperature),) if doubtful else ()
