import gzip
import io
import json
import struct
from datetime import date, datetime, time, timedelta

import openpyxl
import pandas as pd
import pytest
import xlwt

from tests.forecasting.ingest.files import (
    CLEAN,
    CLEAN_VALUES,
    codes,
    lines,
    loads,
    read,
    refusal,
    series,
    stored,
    xlsx,
    zipped,
)

ROWS = [["Time", "Load"], [datetime(2024, 1, 15), 10.5], [datetime(2024, 1, 15, 1), 11.25]]
RECORDS = [{"timestamp": "2024-01-15T00:00:00Z", "load": 10.5}, {"timestamp": "2024-01-15T01:00:00Z", "load": 11.25}]
FRAME = pd.DataFrame({"load": [10.5, 11.25]}, pd.date_range("2024-01-15", periods=2, freq="h", tz="UTC"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
def test_any_encoding_and_line_ending_gives_the_same_values(encoding, ending):
    assert loads(CLEAN.replace("load", "Charge réalisée").replace("\n", ending).encode(encoding)) == CLEAN_VALUES


@pytest.mark.parametrize(
    ("encoding", "name", "factor"),
    [("cp932", "実績(万kW)", 10), ("cp1251", "Нагрузка (МВт)", 1), ("cp1250", "Obciążenie [GW]", 1000)],
)
def test_the_code_page_is_the_one_that_makes_sense_of_the_header(encoding, name, factor):
    upload = read(CLEAN.replace("load", name).encode(encoding))
    assert upload.interpretation.columns == {"load": name}
    assert list(stored(upload).values()) == [10.5 * factor, 11.25 * factor]


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "mac-roman"])
def test_a_degree_sign_survives_any_code_page(encoding):
    body = "time,Temp (°F)\n2024-01-15 00:00,50\n".encode(encoding)
    assert stored(read(body), "temperature") == {"2024-01-15 00:00": 10}


def test_a_wrong_or_unknown_encoding_is_refused():
    assert "Row 2" in refusal("wrong_encoding", b"time,load\n\xe9,1\n", encoding="utf-8")
    for name in ("klingon", "base64", "punycode", "\0"):
        refusal("invalid_option", CLEAN, encoding=name)


@pytest.mark.parametrize(
    "body",
    [
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "|"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "    "),
        CLEAN.replace(",", " "),
        "sep=^\n" + CLEAN.replace(",", "^"),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("\n", "\n\n,\n"),
        CLEAN.rstrip() + "\x1a",
        CLEAN.replace("1", "\uff11"),
        "A title with a \0 in it\n" + CLEAN,
        "Load report\nFrom,2024-01-15\nTo,2024-01-16\nMeter,4711\n\n" + CLEAN,
        "# exported 2024-02-01 10:00, by EMS\n" + CLEAN + "\nEnd of report\nTotal,21.75\nRows: 2,\n",
        CLEAN.replace("\n2024-01-15T01", "\ntimestamp,load\n2024-01-15T01"),
        CLEAN.replace("timestamp", ""),
        'timestamp,load,note\n2024-01-15T00:00:00Z,10.5,"two\nlines"\n2024-01-15T01:00:00Z,11.25\n',
        "timestamp,load\n2024-01-15T01:00:00Z,11.25\n2024-01-15T00:00:00Z,10.5\n",
        "Time,Load\n,kW\n2024-01-15 00:00,10500\n2024-01-15 01:00,11250\n",
        ",Forecast,Actual\nTime,MW,MW\n2024-01-15 00:00,9,10.5\n2024-01-15 01:00,9,11.25\n",
        "Date,Time,Load\n2024-01-15,00:00,10.5\n,01:00,11.25\n,02:00,\n",
    ],
)
def test_the_table_is_found_whatever_surrounds_it(body):
    assert loads(body) == CLEAN_VALUES


def test_a_file_with_no_header_needs_its_load_named():
    body = CLEAN.partition("\n")[2]
    assert '"column 2"' in refusal("no_value_column", body)
    assert loads(body, load_column="column 2") == CLEAN_VALUES


@pytest.mark.parametrize("rows", [3, 300])
def test_a_second_table_is_not_read_under_the_first_header(rows):
    stamps = pd.date_range("2024-01-15", periods=rows + 30, freq="h")
    body = lines("time,load (MW)", (f"{stamp},1" for stamp in stamps[:rows]))
    body += lines("time,load (kW)", (f"{stamp},1000" for stamp in stamps[rows:]))
    assert refusal("several_series", body).startswith(f"Row {rows + 2}: another table")


def test_an_unquoted_decimal_comma_is_not_cut_off():
    assert "Row 3" in refusal("ragged_row", CLEAN.replace("11.25", "11,25"))


def test_a_stray_quote_does_not_swallow_rows():
    body = lines("time,load,note", ['2024-01-15 00:00,1,"oops', "2024-01-15 01:00,2,", "2024-01-15 02:00,3,"])
    assert "Row 2" in refusal("unreadable_file", body)


def test_rows_are_numbered_as_in_the_file_far_into_it():
    rows = [f"{time:%Y-%m-%d %H:%M},1" for time in pd.date_range("2020-01-01", periods=20_000, freq="h")]
    rows[100], rows[19_000] = "", "2022-02-30 00:00,1"
    assert refusal("invalid_time", "Title\n" + lines("time,load", rows)).startswith("Row 19003:")


@pytest.mark.parametrize(
    "text",
    [
        json.dumps({"observations": RECORDS}),
        json.dumps(RECORDS, indent=2),
        "\n".join(map(json.dumps, RECORDS)),
        json.dumps({"response": {"total": 2, "data": RECORDS}}),
        json.dumps({key: [record[key] for record in RECORDS] for key in RECORDS[0]}),
        json.dumps([list(RECORDS[0]), *(list(record.values()) for record in RECORDS)]),
        json.dumps([{"time": record["timestamp"], "meter": {"load": str(record["load"])}} for record in RECORDS]),
        json.dumps({"included": [{"attributes": {"title": "Demand", "values": RECORDS}}]}),
        FRAME.to_json(date_format="iso"),
        FRAME.to_json(date_format="iso", orient="index"),
        FRAME.to_json(date_format="iso", orient="split"),
        FRAME.to_json(date_format="iso", orient="table"),
    ],
)
def test_json_is_read_in_its_common_shapes(text):
    assert loads(text) == CLEAN_VALUES


def test_one_json_object_is_one_row():
    assert loads(json.dumps(RECORDS[0])) == {"2024-01-15 00:00": 10.5}


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("", "no_table"),
        ("timestamp,load\n", "no_table"),
        ('{"observations": []}', "no_table"),
        ("{", "unreadable_file"),
        ('{"observations": [{"timestamp": "2024-01-15T00:00Z", "load": 1}, 5]}', "unreadable_file"),
        ('[{"timestamp": "2024-01-15T00:00Z", "load": 1, "\\ud800": 1}]', "unreadable_file"),
        ('[{"timestamp": "2024-01-15T00:00Z", "load": 1}, {"load": 2}]', "invalid_time"),
        ('[{"timestamp": "2024-01-15T00:00Z", "load": true}]', "no_values"),
        ('[{"timestamp": "2024-01-15T00:00Z", "load": 1e999}]', "invalid_number"),
        ('{"time": ["2024-01-15T00:00Z"], "load": [1, 2]}', "ragged_row"),
        ("<?xml version='1.0'?><feed/>", "unsupported_format"),
        ("%PDF-1.7", "unsupported_format"),
    ],
)
def test_what_is_no_table_of_readings_is_refused(text, code):
    refusal(code, text)


def test_archives_are_unpacked_and_reported():
    assert read(gzip.compress(CLEAN.encode())).interpretation.compression == "gzip"
    members = {"a/load.csv.gz": gzip.compress(CLEAN.encode()), "__MACOSX/._load": b"\0\5", "notes.txt": "Hello, you"}
    assert loads(zipped(members)) == CLEAN_VALUES
    assert loads(zipped({"book.xlsx": xlsx(Data=ROWS)})) == CLEAN_VALUES


@pytest.mark.parametrize("whole", [gzip.compress(CLEAN.encode()), zipped({"a": CLEAN}), b"\xd0\xcf\x11\xe0" * 200])
def test_a_damaged_container_is_refused(whole):
    refusal("unreadable_file", whole[:-12])


def test_a_file_for_each_day_is_one_table():
    days = {f"{day}.csv": f"time,load\n2024-01-{day} 00:00,1\n2024-01-{day} 01:00,2\n" for day in (15, 16)}
    assert list(loads(zipped(days)).values()) == [1, 2, 1, 2]
    assert 'Row 3 of "16.csv"' in refusal("invalid_number", zipped(days | {"16.csv": days["16.csv"][:-2] + "2x"}))


def test_sheets_for_the_same_times_need_choosing():
    book = xlsx(Notes=[["About", "this file"]], North=ROWS, South=[ROWS[0], [ROWS[1][0], 1], [ROWS[2][0], 2]])
    assert '"North", "South"' in refusal("ambiguous_sheet", book)
    assert loads(book, sheet="north") == CLEAN_VALUES
    assert '"North"' in refusal("unknown_sheet", book, sheet="East")


def test_a_sheet_that_is_left_out_is_reported():
    upload = read(xlsx(Limits=[["Low", "High"], [1, 2]], Data=ROWS))
    assert (stored(upload), codes(upload)) == (CLEAN_VALUES, ["skipped_sheets"])


def test_a_sheet_may_start_anywhere_and_type_its_dates_and_times():
    rows = [[], [None, "Report"], [None, "Date", "Time", "Load"]]
    rows += [[None, date(2024, 1, 15), time(23), 1.234], [None, date(2024, 1, 15), timedelta(hours=24), "2,5"]]
    upload = read(xlsx(Data=rows))
    assert stored(upload) == series("2024-01-15 22:00", [1.234, 2.5])
    assert upload.interpretation.header_row == 3


def test_excel_97_is_read():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for number, (when, load) in enumerate(ROWS):
        sheet.write(number, 0, when, xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm"))
        sheet.write(number, 1, load)
    book.save(stream := io.BytesIO())
    assert loads(stream.getvalue()) == CLEAN_VALUES


def test_excel_2_is_read():
    def record(kind, data):
        return struct.pack("<HH", kind, len(data)) + data

    def cell(row, column, value):
        place = struct.pack("<HH3x", row, column)
        if isinstance(value, str):
            return record(4, place + bytes([len(value)]) + value.encode())
        return record(3, place + struct.pack("<d", value))

    rows = [["time", "load"], ["2024-01-15 00:00", 10.5], ["2024-01-15 01:00", 11.25]]
    cells = b"".join(cell(r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row))
    assert loads(record(9, struct.pack("<HH", 2, 0x10)) + cells + record(10, b"")) == CLEAN_VALUES


def test_opendocument_is_read():
    def row(*cells):
        kinds = {
            str: 'office:value-type="string"><text:p>{}</text:p>',
            float: 'office:value-type="float" office:value="{}">',
        }
        inner = "".join(f"<table:table-cell {kinds[type(cell)].format(cell)}</table:table-cell>" for cell in cells)
        return f"<table:table-row>{inner}</table:table-row>"

    rows = row("time", "load") + row("2024-01-15 00:00", 10.5) + row("2024-01-15 01:00", 11.25)
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f'<office:spreadsheet><table:table table:name="Data">{rows}</table:table></office:spreadsheet>',
    }
    upload = read(zipped(members))
    assert (stored(upload), upload.interpretation.format) == (CLEAN_VALUES, "ods")


def test_a_hidden_sheet_is_ignored():
    book = openpyxl.load_workbook(io.BytesIO(xlsx(Data=ROWS, Old=[ROWS[0], [ROWS[1][0], 1]])))
    book["Old"].sheet_state = "hidden"
    book.save(stream := io.BytesIO())
    assert loads(stream.getvalue()) == CLEAN_VALUES
