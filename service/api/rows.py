"""Tables of readings, as JSON objects and as CSV."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from flask import Response

from forecasting.core.arrays import Ints
from forecasting.core.clock import Clock
from service.api.replies import csv_reply
from service.operations.series.observations import Rows
from service.storage.series.readings import Span


def as_objects(rows: Rows) -> list[dict[str, Any]]:
    names = ("timestamp", *rows.columns)
    return [dict(zip(names, row, strict=True)) for row in _cells(rows)]


def as_csv(rows: Rows) -> Response:
    return csv_reply(("timestamp", *rows.columns), _cells(rows))


def spans_body(clock: Clock, spans: Mapping[str, Span]) -> dict[str, Any]:
    return {
        name: {"start": clock.text(span.start), "end": clock.text(span.end), "readings": span.readings}
        for name, span in spans.items()
    }


def _cells(rows: Rows) -> Iterator[tuple[Any, ...]]:
    columns = ([None if math.isnan(value) else value for value in column.tolist()] for column in rows.columns.values())
    return zip(time_texts(rows.clock, rows.times), *columns, strict=True)


def time_texts(clock: Clock, times: Ints) -> list[str]:
    """``clock.text`` of many times at once."""
    offsets = clock.offsets(times)
    faces = np.datetime_as_string((times + offsets).astype("datetime64[s]")).tolist()
    distinct, firsts = np.unique(offsets, return_index=True)
    suffixes = {int(offset): clock.text(times[first])[19:] for offset, first in zip(distinct, firsts, strict=True)}
    return [face + suffixes[offset] for face, offset in zip(faces, offsets.tolist(), strict=True)]
