"""Makes a table of the formats that state each reading's time, length and meaning themselves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import DAY, EARLIEST, LATEST
from forecasting.errors import InvalidInput
from forecasting.ingest import limits
from forecasting.ingest.table import TEXT, Column, Table, distinct_names
from forecasting.ingest.upload import Interpretation


@dataclass(frozen=True)
class Channel:
    """Some readings of one quantity. Channels of one name share a column."""

    name: str
    unit: str
    keys: Mapping[str, str]
    """What tells its meter or area from the file's others. All channels of a file have the same names here."""
    starts: Ints
    seconds: Ints
    values: Floats
    rows: Ints
    """For messages: each reading's line in the file, or its number."""


def channel_table(channels: Sequence[Channel], load: Sequence[str] | None, source: Interpretation) -> Table:
    """A row for each meter and interval, and a column for each quantity. ``load`` names those that add up to it."""
    units = {each.name: each.unit for each in channels}
    if any(units[each.name] != each.unit for each in channels):
        raise unreadable("A channel changes its unit within the file. Send each part in an upload of its own.")
    places = {name: place for place, name in enumerate(units)}
    meters = {key: place for place, key in enumerate(dict.fromkeys(tuple(each.keys.values()) for each in channels))}
    sizes = [len(each.starts) for each in channels]
    readings = pd.DataFrame(
        {
            "meter": np.repeat([meters[tuple(each.keys.values())] for each in channels], sizes),
            "start": np.concatenate([each.starts for each in channels]),
            "seconds": np.concatenate([each.seconds for each in channels]),
            "column": np.repeat([places[each.name] for each in channels], sizes),
        }
    )
    # A reading that is given twice gets two rows, as in any other table.
    readings["repeat"] = readings.groupby(list(readings.columns)).cumcount()
    row = readings.groupby(["meter", "start", "seconds", "repeat"]).ngroup().to_numpy()
    firsts = np.unique(row, return_index=True)[1]
    limits.check_shape(len(firsts), len(units) + len(channels[0].keys) + 2)
    cells = np.full((len(units), len(firsts)), np.nan)
    cells[readings["column"].to_numpy(), row] = np.concatenate([each.values for each in channels])
    meter, starts, seconds = (readings[name].to_numpy()[firsts] for name in ("meter", "start", "seconds"))
    titles = distinct_names(["start", "end", *channels[0].keys, *units])
    texts = [
        utc_text(starts),
        utc_text(starts + seconds),
        *(np.array(each, TEXT)[meter] for each in zip(*meters, strict=True)),
    ]
    named = dict(zip(units, titles[len(texts) :], strict=True))
    columns = [Column(title, text) for title, text in zip(titles, texts, strict=False)]
    columns += [Column(named[name], np.zeros(len(firsts), TEXT), cells[places[name]], units[name]) for name in units]
    rows = np.concatenate([each.rows for each in channels])[firsts]
    return Table(
        tuple(columns), rows, source, load_columns=None if load is None else tuple(map(named.__getitem__, load))
    )


def utc_text(times: Ints) -> np.ndarray:
    return np.datetime_as_string(times.astype("datetime64[s]"), timezone="UTC").astype(TEXT)


def checked_time(seconds: float, what: str) -> int:
    if not EARLIEST + 2 * DAY <= seconds < LATEST - 2 * DAY:
        raise InvalidInput(f"{what} is not a time in the years 1950 to 2199. Correct it.", code="invalid_time")
    return int(seconds)


def unreadable(detail: str) -> InvalidInput:
    return InvalidInput(detail, code="unreadable_file")
