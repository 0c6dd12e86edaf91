import gzip
import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from forecasting.errors import TooLarge
from forecasting.ingest import limits, read_upload
from forecasting.ingest.sources import counts, texts
from forecasting.series import SeriesSettings
from tests.forecasting.ingest import formats
from tests.forecasting.ingest.files import CLEAN, CLEAN_VALUES, loads, refusal, xlsx, zipped


@pytest.mark.parametrize("pack", [gzip.compress, lambda content: zipped({"a": content, "b": b"0" * 600})])
def test_unpacked_size_is_limited_over_the_whole_archive(pack, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1500)
    assert "unpacked" in refusal("too_large", pack(b"0" * 1501))


def test_archives_nest_only_so_deep():
    body = CLEAN.encode()
    for _ in range(limits.MAX_NESTING):
        body = gzip.compress(body)
    assert loads(body) == CLEAN_VALUES
    assert "inside one another" in refusal("too_large", gzip.compress(body))


def test_an_archive_holds_only_so_many_files():
    assert "files" in refusal("too_large", zipped({str(name): "" for name in range(limits.MAX_FILES + 1)}))


@pytest.mark.parametrize(
    ("body", "what"),
    [
        ("[" * 100_000, "nesting"),
        ('{"a":' * 17 + "1" + "}" * 17, "nesting"),
        ("time" + ",x" * 2000 + "\n2024-01-15" + ",1" * 2000, "columns"),
        (CLEAN + "9" * (limits.MAX_LINE + 1), "line"),
        (CLEAN + "\n" * (limits.MAX_ROWS + 1000), "rows"),
        ("[" + ",".join(f'{{"{key}": 1}}' for key in range(3000)) + "]", "columns"),
    ],
    ids=range(6),
)
def test_each_limit_is_named(body, what):
    assert what in refusal("too_large", body)


def test_brackets_in_json_text_are_not_nesting():
    body = '[{"timestamp": "2024-01-15T00:00Z", "load": 1, "note": "\\\\\\"' + "[" * 50 + '"}]'
    assert loads(body) == {"2024-01-15 00:00": 1}


@pytest.mark.parametrize("corner", [b"XFD1048576", b"CA1048576"])
def test_a_tiny_workbook_cannot_ask_for_gigabytes_of_cells(corner):
    with zipfile.ZipFile(io.BytesIO(xlsx(Data=[["time", "load"], ["2024-01-15", 1]]))) as book:
        members = {name: book.read(name) for name in book.namelist()}
    sheet = members["xl/worksheets/sheet1.xml"].replace(b'r="B2"', b'r="%s"' % corner)
    assert "stray cells" in refusal("too_large", zipped(members | {"xl/worksheets/sheet1.xml": sheet}))


ROW = '{"timestamp": "2024-01-15T00:00Z", "load": 1}'


@pytest.mark.parametrize(
    ("body", "what"),
    [
        ("[" + ",".join([ROW] * 101) + "]", "rows"),
        ("\n".join([ROW] * 101), "rows"),
        ('{"load": [' + "1," * 100 + "1]}", "rows"),
        ("time,load\n" + "2024-01-15,1\n" * 101, "rows"),
        ("time,a,b,c,d,e\n" + "2024-01-15,1,1,1,1,1\n" * 99, "cells"),
        ("\U0001f600" + "a" * limits.MAX_LINE, "line"),
        ("<feed>" + "<a/>" * 100, "XML tags"),
    ],
    ids=range(7),
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_text_just_past_a_limit_is_refused_before_it_is_decoded(body, what, encoding, monkeypatch):
    for name, limit in {"MAX_ROWS": 100, "MAX_CELLS": 500, "MAX_XML_TAGS": 100}.items():
        monkeypatch.setattr(limits, name, limit)
    monkeypatch.setattr(texts, "_WORTH_A_LOOK", 0)
    monkeypatch.setattr(texts, "decode", lambda *_: pytest.fail("It was decoded."))
    assert what in refusal("too_large", body.encode(encoding))


@given(st.integers(1, 9))
def test_json_is_measured_alike_wherever_its_blocks_end(size):
    def blocks(text):
        return [text[first : first + size] for first in range(0, len(text), size)]

    counts.check_json(blocks("[" * 16 + '"\\\\", "\\"[[[", ""' + "]" * 16))
    with pytest.raises(TooLarge):
        counts.check_json(blocks("[" * 16 + '"\\\\", [], ""' + "]" * 16))


@pytest.mark.parametrize(
    "body",
    [
        gzip.compress(CLEAN.encode() + b"\n" * 2**24),
        formats.parquet(0, 0, [1.0] * 530_000),
        formats.nws_grid(formats.MARKET_MIDNIGHT, temperature=("degC", [(200_000, 5)])).encode(),
    ],
    ids=["gzip", "parquet", "grid"],
)
def test_a_smaller_limit_holds_for_every_way_to_pack_rows(body):
    with pytest.raises(TooLarge):
        read_upload(body, SeriesSettings("UTC"), max_bytes=2**24)


@pytest.mark.parametrize(
    "body",
    [xlsx(Data=[["time", "load"], ["2024-01-15 00:00", 1]]), formats.parquet(0, 0, [1.0])],
    ids=["xlsx", "parquet"],
)
def test_a_small_file_opens_within_a_smaller_limit(body):
    assert read_upload(body, SeriesSettings("UTC"), max_bytes=2**24).readings["load"].values.tolist() == [1]
