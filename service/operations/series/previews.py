"""Reading a file before its series exists, to find the settings that it needs. Nothing is stored."""

from dataclasses import dataclass, replace

from forecasting.errors import InvalidInput
from forecasting.ingest import ReadOptions, Upload, read_upload
from forecasting.ingest.settings_fit import finest_resolution
from forecasting.series import WATTS, SeriesSettings


@dataclass(frozen=True)
class Preview:
    settings: SeriesSettings
    """Those under which the file keeps its own resolution and units."""
    upload: Upload


def preview(body: bytes, timezone: str, options: ReadOptions) -> Preview:
    settings = SeriesSettings(timezone, _coarsest_resolution(timezone))
    try:
        upload = read_upload(body, settings, options)
    except InvalidInput as error:
        if error.code != "ambiguous_unit":
            raise
        # Temperatures that are too high for °C need no more than a series in °F.
        settings = replace(settings, temperature_unit="F")
        try:
            upload = read_upload(body, settings, options)
        except InvalidInput:
            raise error from None
    units, load = upload.interpretation.units, upload.readings.get("load")
    power = units.get("load", settings.unit).removesuffix("h")
    fitting = replace(
        settings,
        resolution_minutes=finest_resolution(load, settings) if load else settings.resolution_minutes,
        unit=power if power in WATTS else settings.unit,
        temperature_unit="F" if units.get("temperature") == "°F" else "C",
    )
    return Preview(fitting, upload if fitting == settings else read_upload(body, fitting, options))


def _coarsest_resolution(timezone: str) -> int:
    """Where the clock changes by half an hour, a series cannot be hourly."""
    try:
        return SeriesSettings(timezone).resolution_minutes
    except InvalidInput:
        return 30
