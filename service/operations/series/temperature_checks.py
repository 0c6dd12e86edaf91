"""Warns at upload of a file that does not fit the temperature unit of its series."""

from forecasting.core.clock import DAY
from forecasting.core.temperature import to_fahrenheit
from forecasting.errors import Notice
from forecasting.ingest import ReadOptions, Upload
from forecasting.ingest.settings_fit import celsius_warning, first_temperatures, may_be_celsius
from service.operations.context import Context
from service.storage.holders import Holder
from service.storage.series import readings

COMPARED_DAYS = 2
LEAST_FALL = 20
"""In °F. New temperatures are doubted if their first day is this much colder than the stored days before it, and as °C
would lie less than half as far from them. Set by judgement."""


def doubtful_temperatures(context: Context, holder: Holder, upload: Upload, options: ReadOptions) -> tuple[Notice, ...]:
    """To be asked before the upload is stored."""
    if not may_be_celsius(upload, holder.settings, options):
        return ()
    new = upload.readings["temperature"]
    start = int(new.starts[0])
    with context.database.read() as connection:
        stored = readings.read(connection, holder, start - COMPARED_DAYS * DAY, start).get("temperature")
    if not stored:
        return first_temperatures(upload, holder.settings, options)
    before, after = stored.values.mean(), new.between(start, start + DAY).values.mean()
    if before - after < LEAST_FALL or abs(to_fahrenheit(after) - before) > (before - after) / 2:
        return ()
    return (celsius_warning(new, f"and those stored just before average {before:.0f}"),)
