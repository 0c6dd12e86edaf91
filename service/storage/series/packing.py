"""Readings as bytes.

Little-endian 8-byte words: the format's number, the count of runs, (start, seconds, readings) for each run of
readings that follow one another at one duration, then every value as a double. An unbroken series costs 8 bytes
a reading.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.readings import Readings

FORMAT = 1


def pack(readings: Readings) -> bytes:
    starts, seconds = readings.starts, readings.seconds
    opens_run = np.ones(len(readings), bool)
    opens_run[1:] = (starts[1:] != starts[:-1] + seconds[:-1]) | (seconds[1:] != seconds[:-1])
    firsts = np.flatnonzero(opens_run)
    runs = np.column_stack([starts[firsts], seconds[firsts], np.diff(firsts, append=len(readings))])
    head = np.concatenate([[FORMAT, len(runs)], runs.ravel()])
    return head.astype("<i8").tobytes() + readings.values.astype("<f8").tobytes()


def unpack(packed: Sequence[bytes]) -> Readings:
    """Joins pieces that are given in time order."""
    if not packed:
        return Readings.empty()
    runs, values = [], []
    for piece in packed:
        words = np.frombuffer(piece, "<i8")
        if words[0] != FORMAT:
            raise ValueError(f"Readings are stored in format {words[0]}, which this release does not know.")
        split = 2 + 3 * int(words[1])
        runs.append(words[2:split])
        values.append(words[split:])
    firsts, durations, counts = np.concatenate(runs).reshape(-1, 3).T
    seconds = np.repeat(durations, counts)
    origins = firsts - durations * (np.cumsum(counts) - counts)
    starts = np.repeat(origins, counts) + seconds * np.arange(len(seconds))
    return Readings(starts, seconds, np.concatenate(values).view("<f8"))


def packed_columns(readings: Readings) -> dict[str, Any]:
    """The columns that every table of packed readings has."""
    return {
        "first_start": int(readings.starts[0]),
        "last_end": int(readings.starts[-1] + readings.seconds[-1]),
        "readings": len(readings),
        "data": pack(readings),
    }


def extended(packed: bytes, later: bytes) -> bytes:
    """As if the readings of both had been packed together. Those of ``later`` all come after the others."""
    (runs, values), (more_runs, more_values) = _parts(packed), _parts(later)
    start, seconds, count = runs[-3:]
    if more_runs[:2] == [start + seconds * count, seconds]:
        runs[-1] += more_runs[2]
        del more_runs[:3]
    head = np.array([FORMAT, (len(runs) + len(more_runs)) // 3, *runs, *more_runs], "<i8")
    return b"".join([head.tobytes(), values.data, more_values.data])


def values_of(packed: bytes) -> Floats:
    return _parts(packed)[1]


def _parts(packed: bytes) -> tuple[list[int], Floats]:
    words = np.frombuffer(packed, "<i8")
    if words[0] != FORMAT:
        raise ValueError(f"Readings are stored in format {words[0]}, which this release does not know.")
    split = 2 + 3 * int(words[1])
    return words[2:split].tolist(), words[split:].view("<f8")
