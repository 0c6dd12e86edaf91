"""Stored readings against the plainest model of them: a value for each five minutes."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from forecasting.core.readings import Readings
from forecasting.series import SeriesSettings
from service.storage.series import readings, series
from service.storage.series.merging import Changes, merge
from service.storage.series.packing import pack, unpack

TICK, HOUR = 300, 3600
EDGE = 700 * readings.BLOCK


def laid_out(pieces, start=EDGE - 6 * HOUR):
    """From (gap, duration, value), with times in ticks."""
    gaps, durations, values = np.array(pieces, float).reshape(-1, 3).T
    seconds = durations.astype(np.int64) * TICK
    return Readings(start + np.cumsum(gaps.astype(np.int64) * TICK + seconds) - seconds, seconds, values)


def by_tick(found):
    rows = zip(found.starts.tolist(), found.seconds.tolist(), found.values.tolist(), strict=True)
    pairs = [(tick, value) for start, seconds, value in rows for tick in range(start, start + seconds, TICK)]
    assert pairs == sorted(dict(pairs).items()), "readings overlap or are out of order"
    return dict(pairs)


PIECE = st.tuples(st.sampled_from([0, 0, 1, 12]), st.sampled_from([1, 3, 6, 12]), st.floats(-1e9, 1e9))
UPLOADS = st.lists(PIECE, max_size=20).map(laid_out)


@given(UPLOADS)
def test_packing_loses_nothing(found):
    again = unpack([pack(found)])
    assert all(np.array_equal(getattr(again, name), getattr(found, name)) for name in ("starts", "seconds", "values"))


def test_the_packed_format_stays_as_released():
    words = "0100000000000000" * 2 + "100e000000000000" * 2 + "0100000000000000" + "000000000000f83f"
    assert pack(laid_out([(0, 12, 1.5)], HOUR)).hex() == words
    with pytest.raises(ValueError, match="format 2"):
        unpack([bytes.fromhex("02" + words[2:])])


@given(UPLOADS, UPLOADS)
def test_new_readings_replace_just_the_time_that_they_cover(old, new):
    assert by_tick(merge(old, new, HOUR)) == by_tick(old) | by_tick(new)


@pytest.mark.both_databases
def test_any_run_of_uploads_and_deletions_around_a_blocks_edge_reads_back_as_it_should(context):
    random, expected = np.random.default_rng(1), {}
    with context.database.write() as connection:
        series.insert(connection, "north", SeriesSettings("UTC"), None, 0)
        north = series.get(connection, "north")
        for _ in range(30):
            new = laid_out([(random.choice([0, 1, 12]), random.choice([1, 3, 12]), random.normal()) for _ in range(12)])
            foreseen = readings.store(connection, north, {"load": new}, dry_run=True)
            assert readings.store(connection, north, {"load": new}, dry_run=False) == foreseen
            assert readings.store(connection, north, {"load": new}, dry_run=False) == Changes(unchanged=12)
            expected |= by_tick(new)
            stored = readings.read(connection, north)["load"]
            assert by_tick(stored) == expected
            assert readings.last_load_end(connection, north.key) == max(expected) + TICK

            start = EDGE + int(random.integers(-30, 10)) * TICK
            doomed = stored.between(start, start + HOUR)
            assert readings.delete(connection, north, start, start + HOUR, ["load"]) == len(doomed)
            expected = {tick: value for tick, value in expected.items() if tick not in by_tick(doomed)}
        series.delete(connection, north.key)
        assert readings.read(connection, north) == {}
