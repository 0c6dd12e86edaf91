"""Tells whether times are starts or ends from a column beside them that numbers the hours or periods."""

import re

import numpy as np

from forecasting.core.arrays import Ints
from forecasting.core.clock import DAY, HOUR
from forecasting.ingest import names
from forecasting.ingest.table import Column, Table
from forecasting.ingest.times.spacing import usual_gap
from forecasting.ingest.times.stamps import Stamps
from forecasting.ingest.times.zones import Zone

_NUMBER = re.compile(r"(?:h[eb] ?)?([0-9]{1,3})(?::00(?::00)?)?\D{0,4}", re.IGNORECASE)
_COMPARED_ROWS = 600
_AGREEMENT = 0.8
"""Under 1, since the numbers of a day on which the clocks change are out of step."""


def label_beside(table: Table, titles: list[str], stamps: Stamps, zone: Zone, own: Zone) -> str | None:
    """The numbers may be on the file's clock, ``zone``, or on the series', ``own``."""
    columns = [each for each in table.columns if each.title not in titles and _numbers_the_day(each.name)]
    if not columns:
        return None
    walls, offsets = stamps.walls[:_COMPARED_ROWS], stamps.offsets[:_COMPARED_ROWS]
    times = np.where(np.isnan(offsets), zone.passes(walls).first, walls - np.nan_to_num(offsets).astype(np.int64))
    gap = usual_gap(walls, HOUR)
    for column in columns:
        for clock in (times + own.offsets(times), walls):
            if label := _compare(column, clock % DAY, gap):
                return label
    return None


def _numbers_the_day(name: str) -> bool:
    return (names.HOUR(name) or names.PERIOD(name)) and not (names.LENGTH(name) or names.LOAD(name))


def _compare(column: Column, seconds: Ints, gap: int) -> str | None:
    cells = column.select(np.arange(len(seconds))).strings().tolist()
    numbers = np.array([int(match[1]) if (match := _NUMBER.fullmatch(cell)) else -1 for cell in cells])
    if (numbers < 0).mean() > 1 - _AGREEMENT:
        return None
    step = HOUR if names.HOUR(column.name) and numbers.max() <= 25 else gap
    if names.START(column.name):
        ends = (numbers + 1) * step
    elif names.END(column.name) or (0 not in numbers and numbers.max() * step >= DAY):
        ends = numbers * step
    else:
        return None
    # Only a time on the boundary between two numbers differs by whether it is a start or an end.
    ahead = ((ends - seconds) % DAY)[seconds % step == 0]
    for label, expected in (("end", 0), ("start", step)):
        if len(ahead) and (ahead == expected).mean() > _AGREEMENT:
            return label
    return None
