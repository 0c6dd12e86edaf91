"""Writing each issued forecast to the operator's folder as a CSV file. One that fails is tried until it succeeds."""

import csv
import io
import logging
import os
from datetime import UTC, datetime

from service.operations.context import Context
from service.operations.delivery.backoff import wait_after
from service.operations.forecasts.documents import forecast_table
from service.storage.delivery import export_folder, exports
from service.storage.forecasts import issued
from service.storage.forecasts.issued import IssuedForecast

log = logging.getLogger(__name__)

_LONGEST_WAIT = 300
_LEASES = 2
"""How many of a job's leases the writing of one file may take, before another worker writes it too."""


def export_next(context: Context) -> bool:
    """Writes the file that has waited longest, and says whether there was one."""
    url, now = context.settings.export_url, context.now()
    with context.database.read() as connection:
        if url is None or not exports.any_due(connection, now):
            return False
    with context.database.write() as connection:
        export = exports.claim(connection, now, now + _LEASES * context.settings.lease_seconds)
        if export is None:
            return False
        forecast = issued.by_key(connection, export.issued_key)
    name = file_name(forecast)
    try:
        export_folder.write(url, name, _content(forecast), tidy=export.attempts > 1)
    except Exception as error:
        # Each of fsspec's drivers raises errors of its own. Their text may hold a password, which only the log hides.
        log.warning("Could not export %s on attempt %s: %s: %s", name, export.attempts, type(error).__name__, error)
        reason = os.strerror(error.errno) if isinstance(error, OSError) and error.errno else type(error).__name__
        with context.database.write() as connection:
            exports.postpone(connection, export, reason, context.now() + wait_after(export.attempts, _LONGEST_WAIT))
    else:
        with context.database.write() as connection:
            exports.remove(connection, export)
    return True


def file_name(forecast: IssuedForecast) -> str:
    """The files of one series, product and day sort by ``as_of``."""
    day, as_of = forecast.document["points"][0]["start"][:10], datetime.fromtimestamp(forecast.as_of, UTC)
    return f"{forecast.document['series']}_{forecast.product}_{day}_{as_of:%Y%m%dT%H%M%SZ}_{forecast.id}.csv"


def _content(forecast: IssuedForecast) -> bytes:
    """The API's table. A file has no headers, so what they would say of the forecast's health stands in each row."""
    document = forecast.document
    header, rows = forecast_table(document)
    about = {
        "series": document["series"],
        "as_of": document["as_of"],
        "fallback": document["fallback"]["source"] if document["fallback"] else "none",
        "weather_source": document["weather_source"],
        "warnings": " ".join(warning["code"] for warning in document["warnings"]),
    }
    # An importer that counts columns must find the same ones on the day of an adjustment.
    if "model_value" not in header:
        header, rows = [*header, "model_value"], [[*row, row[header.index("value")]] for row in rows]
    place = header.index("model_value")
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*header[:place], *about, *header[place:]])
    writer.writerows([*row[:place], *about.values(), *row[place:]] for row in rows)
    return text.getvalue().encode()
