"""Random series, written in random layouts, read back as the same values; and damage never crashes the reader."""

import contextlib
import csv
import gzip
import io
import json
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from forecasting.errors import InvalidInput
from tests.forecasting.ingest.files import read, xlsx, zipped
from tests.forecasting.ingest.test_publishers import LAYOUTS

CHANGES = {
    "Europe/Berlin": [date(2023, 3, 26), date(2023, 10, 29)],
    "America/New_York": [date(2021, 3, 14), date(2021, 11, 7)],
    "Australia/Adelaide": [date(2022, 4, 3), date(2022, 10, 2)],
    "America/Santiago": [date(2019, 4, 6), date(2019, 9, 8)],
    "Asia/Kolkata": [date(2020, 2, 29)],
}
DATES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d-%b-%Y", "%B %d, %Y"]
CLOCKS = ["%H:%M", "%H:%M:%S", "%I:%M %p"]


@st.composite
def load_series(draw):
    """A zone, a step, the starts of two or three whole days (often around a clock change), and loads in MW."""
    name = draw(st.sampled_from(sorted(CHANGES)))
    zone, step = ZoneInfo(name), timedelta(minutes=draw(st.sampled_from([15, 30, 60])))
    day = draw(st.sampled_from(CHANGES[name]) | st.dates(date(1995, 1, 1), date(2035, 1, 1)))
    first, last = (
        datetime.combine(day + timedelta(days), datetime.min.time(), zone).astimezone(UTC)
        for days in (-1, draw(st.integers(1, 2)))
    )
    starts = [(first + index * step).astimezone(zone) for index in range((last - first) // step)]
    loads = np.random.default_rng(draw(st.integers(0, 999))).integers(-50_000, 3_000_000, len(starts)) / 100
    return name, step, starts, loads.tolist()


def time_layouts(step, day, clock):
    """Pairs of a header and what it holds for an interval's start."""
    both = f"{day} {clock}"

    def after(start):
        return (start.astimezone(UTC) + step).astimezone(start.tzinfo)

    def period(start):
        return int(start.timestamp() - start.replace(hour=0, minute=0, fold=0).timestamp()) // step.seconds + 1

    return [
        (["timestamp"], lambda start: [start.isoformat()]),
        (["Time"], lambda start: [str(int(start.timestamp()) * 1000)]),
        (["Time (UTC)"], lambda start: [format(start.astimezone(UTC), both)]),
        (["Zeitstempel"], lambda start: [format(start, both)]),
        (["Date", "Time"], lambda start: [format(start, day), format(start, clock)]),
        (["Interval ending"], lambda start: [format(start + step, both)]),
        (["Interval ending"], lambda start: [format(after(start), both)]),
        (["From", "To"], lambda start: [format(start, both), format(after(start), both)]),
        (["MTU"], lambda start: [f"{start:{both}} - {start + step:{both}}"]),
        (["Date", "Period"], lambda start: [format(start, day), str(period(start))]),
    ]


@st.composite
def tables(draw, step, starts, loads):
    header, cells = draw(
        st.sampled_from(time_layouts(step, draw(st.sampled_from(DATES)), draw(st.sampled_from(CLOCKS))))
    )
    hours = step / timedelta(hours=1)
    name, factor = draw(st.sampled_from([("load", 1), ("Demand (kW)", 1000), ("Verbrauch [MWh]", hours)]))
    grouping, marks = draw(st.sampled_from([("", ",."), (",", ",."), (",", ".,"), (",", " ,")]))
    rows = [
        [*cells(start), "7", f"{load * factor:{grouping}.4f}".translate(str.maketrans(",.", marks))]
        for start, load in zip(starts, loads, strict=True)
    ]
    return [[*header, "Load forecast", name], *(rows[::-1] if draw(st.booleans()) else rows)]


@st.composite
def files(draw, rows):
    kind = draw(st.sampled_from([",", ";", "\t", "|", ",", ";", "json", "jsonl", "xlsx"]))
    records = [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
    rows = draw(st.sampled_from([[], [["Système report"], ["Meter", "4711"], []]])) + rows
    rows += draw(st.sampled_from([[], [[], ["End of report"]]]))
    if kind == "xlsx":
        return xlsx(Data=rows)
    if kind in ("json", "jsonl"):
        text = json.dumps(records) if kind == "json" else "\n".join(map(json.dumps, records))
    else:
        quoting, ending = (
            draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
            draw(st.sampled_from(["\n", "\r\n"])),
        )
        csv.writer(stream := io.StringIO(), delimiter=kind, quoting=quoting, lineterminator=ending).writerows(rows)
        text = stream.getvalue()
    pack = draw(st.sampled_from([bytes, gzip.compress, lambda content: zipped({"export": content})]))
    return pack(text.encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))))


@settings(max_examples=80)
@given(load_series(), st.data())
def test_any_layout_reads_back_the_same_readings(made, data):
    zone, step, starts, loads = made
    body = data.draw(files(data.draw(tables(step, starts, loads))))
    found = read(body, zone, step.seconds // 60).readings["load"]
    assert found.starts.tolist() == [start.timestamp() for start in starts]
    assert found.values.tolist() == loads
    assert set(found.seconds) == {step.seconds}


@given(st.lists(st.builds("{}.{:03d}".format, st.integers(-(10**9), 10**9), st.integers(0, 10**9)), max_size=8))
def test_plain_numbers_are_read_to_the_last_bit(cells):
    cells = ["0.5", *cells]
    body = "time,load\n" + "".join(f"2024-01-15 {hour:02d}:00,{cell}\n" for hour, cell in enumerate(cells))
    assert read(body).readings["load"].values.tolist() == list(map(float, cells))


SCRAPS = st.sampled_from([*',;"\n\t-:/.0129 T{}[]é\0', "24:00", "1e99", "99999999999999999999", "\n\n", "Hour", "UTC"])


@settings(max_examples=150)
@given(st.sampled_from(sorted(LAYOUTS)), st.lists(st.tuples(st.floats(0, 1), st.integers(0, 12), SCRAPS), max_size=4))
def test_a_damaged_file_is_refused_or_gives_well_formed_readings(name, edits):
    _, minutes, text = LAYOUTS[name]
    text += "\n" + text.rpartition("\n")[2]
    for where, cut, scrap in edits:
        place = int(where * len(text))
        text = text[:place] + scrap + text[place + cut :]
    with contextlib.suppress(InvalidInput):
        for found in read(text, "Europe/Berlin", minutes).readings.values():
            assert np.isfinite(found.values).all()
            assert (found.seconds > 0).all()
            assert (np.diff(found.starts) >= found.seconds[:-1]).all()
