"""The forecasts of many series in one reply, as JSON or CSV, in bounded memory however many they are."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from tempfile import SpooledTemporaryFile
from typing import IO, Any
from urllib.parse import quote

from flask import Response, stream_with_context

from forecasting.errors import InvalidInput
from service import plain_json
from service.api.replies import CONTENT_TYPES
from service.api.selecting import problem_of
from service.operations.forecasts.csv_layout import CsvLayout, forecast_rows

CSV_EXAMPLE = (
    "series,start,end,value,q0.5,unit,as_of,fallback,warnings\n"
    "north,2026-03-05T00:00:00-05:00,2026-03-05T01:00:00-05:00,812.4,812.1,MW,2026-03-04T09:00:00-05:00,,\n"
)

Documents = Iterable[tuple[str, Mapping[str, Any] | Exception]]
"""Each series' id, with its forecast or what kept it from having one."""

_IN_MEMORY = 2**23
_NAMED_IN_HEADER = 30
_FIRST = ("series", "start", "end", "value")
_LAST = ("unit", "as_of", "fallback", "warnings")


def many_reply(documents: Documents, form: str, layout: CsvLayout) -> Response:
    if form == "csv":
        return _csv_reply(documents, layout)
    return Response(stream_with_context(_json_chunks(documents)), mimetype=CONTENT_TYPES["json"])


def _json_chunks(documents: Documents) -> Iterator[str]:
    errors, separator = [], ""
    yield '{"forecasts":['
    for series_id, document in documents:
        if isinstance(document, Exception):
            errors.append(problem_of(series_id, document))
        else:
            yield separator + plain_json.dumps(document)
            separator = ","
    yield f'],"errors":{plain_json.dumps(errors)}}}\n'


def _csv_reply(documents: Documents, layout: CsvLayout) -> Response:
    """The header needs the columns of every forecast, so the rows wait in a temporary file until the last is known."""
    spool = SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
    columns, missing = dict.fromkeys(_FIRST), []
    for series_id, document in documents:
        if isinstance(document, Exception):
            missing.append(problem_of(series_id, document))
            continue
        present, rows = forecast_rows(document, layout.columns or ("series", *_LAST))
        columns |= dict.fromkeys(present)
        spool.write(plain_json.dumps(rows).encode() + b"\n")
    try:
        # With no forecast at all, nothing tells which quantiles there would have been.
        header = layout.header([*columns, *_LAST]) if spool.tell() or not layout.columns else layout.columns
    except InvalidInput:
        spool.close()
        raise
    reply = Response(_csv_chunks(spool, header, layout), mimetype=CONTENT_TYPES["csv"])
    reply.call_on_close(spool.close)
    reply.headers["Clearload-Missing-Count"] = str(len(missing))
    named = (f"{quote(each['series'], safe='')}={each['code']}" for each in missing[:_NAMED_IN_HEADER])
    reply.headers["Clearload-Missing"] = ",".join(named)
    return reply


def _csv_chunks(spool: IO[bytes], header: Sequence[str], layout: CsvLayout) -> Iterator[str]:
    yield layout.first_line(header)
    spool.seek(0)
    for line in spool:
        yield layout.lines(header, json.loads(line))
