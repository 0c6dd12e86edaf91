import gzip
import io
import zipfile

import pytest

from forecasting.ingest import limits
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
