"""Tells which format a text file is in, measures it, and hands it to that format's reader."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain

from forecasting.errors import Notice
from forecasting.ingest import limits
from forecasting.ingest.options import ReadOptions
from forecasting.ingest.sources import counts
from forecasting.ingest.sources.containers import File, unsupported
from forecasting.ingest.sources.decoding import decode, text_blocks
from forecasting.ingest.sources.delimited import delimited_table, shape_of_table
from forecasting.ingest.sources.entsoe import is_market_document, market_table
from forecasting.ingest.sources.green_button import green_button_table, is_green_button
from forecasting.ingest.sources.nem12 import is_nem12, nem12_table
from forecasting.ingest.sources.records import is_json, json_tables
from forecasting.ingest.sources.sections import influx_table, is_influx, is_mms, mms_tables
from forecasting.ingest.table import Table
from forecasting.ingest.upload import Interpretation

_XML = re.compile(r"\s*<(?:\?xml|!doctype|!--|html|table|feed|[\w:.-]{1,80}\s[^<>]{0,500}xmlns)", re.IGNORECASE)
_HEAD = 2**14
_WORTH_A_LOOK = 2**22
"""Below so many bytes, a table is measured as it is read."""


def measure(file: File, options: ReadOptions) -> tuple[int, int]:
    """Refuses text that is past a limit, before it is decoded. Gives the rows and columns of a large CSV file."""
    blocks = text_blocks(file.content, options)
    head = next(blocks, "")
    if _XML.match(head):
        counts.check_xml(chain([head], blocks))
    elif is_json(head):
        counts.check_json(chain([head], blocks))
    else:
        lines = counts.count_lines(chain([head], blocks))
        if len(file.content) > _WORTH_A_LOOK:
            return shape_of_table(head, lines)
    return 0, 0


def text_tables(
    file: File, source: Interpretation, options: ReadOptions, budget: limits.Budget, warnings: list[Notice]
) -> Iterator[Table | None]:
    text, encoding = decode(file.content, options)
    head = text[:_HEAD]

    def named(form: str, delimiter: str | None = None) -> Interpretation:
        return replace(source, format=form, encoding=encoding, delimiter=delimiter)

    if _XML.match(head):
        if is_green_button(text):
            yield green_button_table(text, named("green-button"))
        elif is_market_document(text):
            yield market_table(text, named("entsoe"), budget)
        elif not file.name:
            raise unsupported("HTML, or XML other than Green Button's and ENTSO-E's")
    elif is_json(head):
        yield from json_tables(text, named("json"), budget)
    elif delimiter := _delimiter(head, is_nem12):
        yield nem12_table(text, named("nem12", delimiter), budget, warnings)
    elif delimiter := _delimiter(head, is_mms):
        yield from mms_tables(text, named("mms", delimiter))
    elif delimiter := _delimiter(head, is_influx):
        yield influx_table(text, named("influxdb", delimiter))
    else:
        yield delimited_table(text, named("csv"))


def _delimiter(head: str, is_format: Callable[[str], bool]) -> str | None:
    """A spreadsheet may have saved the file again, with quotes or with another delimiter than the format's comma."""
    bare = head.replace('"', "").replace(" ", "")
    return next((each for each in ",;\t" if each in bare and is_format(bare.replace(each, ","))), None)
