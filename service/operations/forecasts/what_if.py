"""Reading the weather of a scenario. Nothing is stored."""

import json

from forecasting.errors import InvalidInput, Notice, TooLarge
from forecasting.ingest import ReadOptions, read_upload
from forecasting.request import MAX_TEMPERATURE_OFFSET, Options, WhatIf
from service.operations.context import Context
from service.storage.series import series as stored

MAX_TABLE_BYTES = 8 * 2**20
MAX_UNPACKED_BYTES = 16 * 2**20

_OFFSET = "temperature_offset"


def scenario(
    context: Context, series_id: str, body: bytes, options: ReadOptions, offset: float | None
) -> tuple[WhatIf, tuple[Notice, ...]]:
    """The scenario, and the warnings from reading its table."""
    with context.database.read() as connection:
        series = stored.get(connection, series_id)
    if len(body) > MAX_TABLE_BYTES:
        raise TooLarge(f"A what-if's table is {MAX_TABLE_BYTES // 2**20} MiB at most. Send only the days ahead.")
    table, offset = _split(body, offset)
    if not table.strip():
        if offset is None:
            raise InvalidInput(f"A what-if needs a weather table as its body, or {_OFFSET}, or both.")
        return WhatIf({}, offset), ()
    upload = read_upload(table, series.settings, options, weather_only=True, one_run=True, max_bytes=MAX_UNPACKED_BYTES)
    if not upload.readings:
        raise InvalidInput("The table holds no weather. Give it a column such as temperature.")
    return WhatIf(upload.readings, offset or 0.0), upload.warnings


def _split(body: bytes, offset: float | None) -> tuple[bytes, float | None]:
    """The table and the offset, which a JSON object may hold side by side."""
    try:
        fields = json.loads(body)
    except (ValueError, RecursionError):
        return body, offset
    if not isinstance(fields, dict):
        return body, offset
    if _OFFSET in fields:
        if offset is not None:
            raise InvalidInput(f"{_OFFSET} is in both the query and the body. Give it once.")
        offset = fields.pop(_OFFSET)
        if type(offset) not in (int, float) or not abs(offset) <= MAX_TEMPERATURE_OFFSET:
            raise InvalidInput(f"{_OFFSET} must be a number of degrees within {MAX_TEMPERATURE_OFFSET}, such as -3.")
    # The reader would pass over these, and a forecast for the wrong day would look like the right one.
    if stray := sorted(fields.keys() & {"as_of", "model", *Options.__annotations__} - {"weather"}):
        raise InvalidInput(f"{stray[0]} goes in the query string. The body holds only the table and {_OFFSET}.")
    return json.dumps(fields).encode() if fields else b"", offset
