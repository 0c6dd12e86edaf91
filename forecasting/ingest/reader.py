"""Reads an upload from end to end."""

import gzip
import io
import json

import numpy as np
import pandas as pd

from forecasting.errors import InvalidInput
from forecasting.ingest.options import ReadOptions
from forecasting.ingest.upload import Interpretation, Upload
from forecasting.readings import Readings
from forecasting.series import VARIABLES, SeriesSettings

_NO_OPTIONS = ReadOptions()


def read_upload(
    body: bytes, settings: SeriesSettings, options: ReadOptions = _NO_OPTIONS, *, weather_only: bool = False
) -> Upload:
    try:
        body = gzip.decompress(body) if body[:2] == b"\x1f\x8b" else body
        if body.lstrip()[:1] == b"{":
            frame = pd.DataFrame(json.loads(body)["observations"])
        else:
            frame = pd.read_csv(io.BytesIO(body), float_precision="round_trip")
        return read_frame(frame.drop(columns="load", errors="ignore") if weather_only else frame, settings, options)
    except (ValueError, KeyError, TypeError) as error:
        raise InvalidInput("The file needs a timestamp column and numbers.", code="unreadable_file") from error


def read_frame(frame: pd.DataFrame, settings: SeriesSettings, options: ReadOptions = _NO_OPTIONS) -> Upload:
    stamps = pd.to_datetime(frame["timestamp"], utc=True, format="ISO8601").dt.tz_localize(None)
    starts, rows = np.unique(stamps.to_numpy("datetime64[s]").astype(np.int64), return_index=True)
    step = int(np.diff(starts).min(initial=settings.clock.step))
    readings = {}
    for name in VARIABLES:
        if name in frame:
            values = frame[name].to_numpy(float)[rows]
            readings[name] = Readings(starts, np.full(len(starts), step), values).select(~np.isnan(values))
    return Upload({name: found for name, found in readings.items() if len(found)}, Interpretation("csv"))
