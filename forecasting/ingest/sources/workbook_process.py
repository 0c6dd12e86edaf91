"""The child process that parses a workbook. It imports nothing of the package, so that it starts at once.

It reads the workbook from standard input and writes marshalled values: for each sheet its name, its blocks of
rows and an empty block, and None after the last sheet. A cell is text or a float; dates become ISO text.
"""

import contextlib
import io
import marshal
import sys
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta
from itertools import islice
from typing import Any

UNREADABLE = 3
TOO_LARGE = 4

Sheet = tuple[str, int, Iterable[list[Any]]]
"""A name, a count of cells and the rows."""

_HALF_SECOND = timedelta(milliseconds=500)


def plain_cell(cell: object) -> str | float:
    match cell:
        case str() | float():
            return cell
        case bool():
            return str(cell)
        case int():
            return float(cell)
        case datetime() if cell.year > 1900:
            # A serial number holds 01:00 as 00:59:59.9999.
            return (cell + _HALF_SECOND).isoformat(timespec="seconds")
        case datetime():
            # A time of 24:00 or more, in a cell formatted as a time of day.
            return plain_cell(timedelta(days=1, hours=cell.hour, minutes=cell.minute, seconds=cell.second))
        case date():
            return cell.isoformat() if cell.year > 1900 else "24:00:00"
        case time():
            return plain_cell(datetime.combine(date.min, cell) - datetime.min)
        case timedelta():
            minutes, seconds = divmod(round(cell.total_seconds()), 60)
            return f"{minutes // 60:02d}:{minutes % 60:02d}:{seconds:02d}"
    return ""


def _sheets(content: bytes) -> Iterator[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible:
            sheet = book.get_sheet_by_name(about.name)
            if sheet.end:
                yield about.name, (sheet.end[0] + 1) * sheet.width, sheet.iter_rows()


def _early_sheets(content: bytes) -> Iterator[Sheet]:
    """Excel 2 to 4, which calamine does not read."""
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO())

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return timedelta(cell.value) if cell.value <= 1 else xlrd.xldate_as_datetime(cell.value, book.datemode)
        return "#ERROR" if cell.ctype in (xlrd.XL_CELL_ERROR, xlrd.XL_CELL_BOOLEAN) else cell.value

    for sheet in book.sheets():
        yield sheet.name, sheet.nrows * sheet.ncols, (list(map(value, row)) for row in sheet.get_rows())


def _write(sheets: Iterator[Sheet], cells_left: int, bytes_left: int, sheets_left: int) -> None:
    for name, cells, grid in sheets:
        cells_left, sheets_left = cells_left - cells, sheets_left - 1
        if min(cells_left, sheets_left) < 0:
            raise MemoryError
        marshal.dump(name, sys.stdout.buffer)
        rows = iter(grid)
        while block := [list(map(plain_cell, row)) for row in islice(rows, 1000)]:
            packed = marshal.dumps(block)
            if (bytes_left := bytes_left - len(packed)) < 0:
                raise MemoryError
            marshal.dump(packed, sys.stdout.buffer)
        marshal.dump(b"", sys.stdout.buffer)
    marshal.dump(None, sys.stdout.buffer)


def main(memory: int, cells: int, size: int, sheets: int) -> int:
    import python_calamine  # noqa: F401 (a missing package must not pass for a damaged file)

    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    content = sys.stdin.buffer.read()
    try:
        _write(_early_sheets(content) if content[0] == 9 else _sheets(content), cells, size, sheets)
    except MemoryError:
        return TOO_LARGE
    except ImportError:
        raise
    except BaseException as error:  # A panic in the parser is not an Exception.
        return TOO_LARGE if "limit exceeded" in str(error) else UNREADABLE
    return 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
