"""Builds small files with made-up values, and reads them back."""

import io
import zipfile
from datetime import UTC, datetime, timedelta

import openpyxl
import pytest

from forecasting.errors import InvalidInput
from forecasting.ingest import ReadOptions, read_upload
from forecasting.series import SeriesSettings

CLEAN = "timestamp,load\n2024-01-15T00:00:00Z,10.5\n2024-01-15T01:00:00Z,11.25\n"
CLEAN_VALUES = {"2024-01-15 00:00": 10.5, "2024-01-15 01:00": 11.25}


def read(body, zone="UTC", minutes=60, unit="MW", degrees="C", weather_only=False, **options):
    body = body.encode() if isinstance(body, str) else body
    settings = SeriesSettings(zone, minutes, unit, degrees)
    return read_upload(body, settings, ReadOptions(**options), weather_only=weather_only)


def stored(upload, variable="load"):
    """Each value by its start in UTC."""
    found = upload.readings[variable]
    times = (f"{datetime.fromtimestamp(start, UTC):%Y-%m-%d %H:%M}" for start in found.starts.tolist())
    return dict(zip(times, found.values.tolist(), strict=True))


def loads(body, *settings, **options):
    return stored(read(body, *settings, **options))


def codes(upload):
    return [warning.code for warning in upload.warnings]


def refusal(code, body, *settings, **options):
    with pytest.raises(InvalidInput) as caught:
        read(body, *settings, **options)
    assert caught.value.code == code, caught.value.detail
    return caught.value.detail


def series(start, values, minutes=60):
    """What ``stored`` gives for values that follow one another from a time in UTC."""
    return {
        f"{time:%Y-%m-%d %H:%M}": value for time, value in zip(times(start, len(values), minutes), values, strict=True)
    }


def times(start, count, minutes=60):
    return [datetime.fromisoformat(start) + timedelta(minutes=minutes * index) for index in range(count)]


def lines(header, rows):
    return "\n".join([header, *rows]) + "\n"


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def zipped(members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()
