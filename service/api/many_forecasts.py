"""The forecasts of many series in one reply, as JSON or CSV, in bounded memory however many they are."""

import csv
import io
import json
from collections.abc import Iterable, Iterator, Mapping
from tempfile import SpooledTemporaryFile
from typing import IO, Any
from urllib.parse import quote

from flask import Response, stream_with_context

from service import plain_json
from service.api.replies import CONTENT_TYPES
from service.api.selecting import problem_of
from service.operations.forecasts.documents import forecast_table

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


def many_reply(documents: Documents, form: str) -> Response:
    if form == "csv":
        return _csv_reply(documents)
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


def _csv_reply(documents: Documents) -> Response:
    """The header needs the columns of every forecast, so the rows wait in a temporary file until the last is known."""
    spool = SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
    columns, missing = dict.fromkeys(_FIRST), []
    for series_id, document in documents:
        if isinstance(document, Exception):
            missing.append(problem_of(series_id, document))
            continue
        header, rows = forecast_table(document)
        source = document["fallback"]["source"] if document["fallback"] else ""
        codes = " ".join(warning["code"] for warning in document["warnings"])
        same = [series_id, _as_text(document["unit"]), document["as_of"], source, codes]
        columns |= dict.fromkeys(header)
        spool.write(plain_json.dumps([["series", *_LAST, *header], same, rows]).encode() + b"\n")
    reply = Response(_csv_chunks(spool, [*columns, *_LAST]), mimetype=CONTENT_TYPES["csv"])
    reply.call_on_close(spool.close)
    reply.headers["Clearload-Missing-Count"] = str(len(missing))
    named = (f"{quote(each['series'], safe='')}={each['code']}" for each in missing[:_NAMED_IN_HEADER])
    reply.headers["Clearload-Missing"] = ",".join(named)
    return reply


def _csv_chunks(spool: IO[bytes], columns: list[str]) -> Iterator[str]:
    yield ",".join(columns) + "\n"
    spool.seek(0)
    for line in spool:
        names, same, rows = json.loads(line)
        text = io.StringIO()
        writer = csv.DictWriter(text, columns, lineterminator="\n", extrasaction="ignore")
        writer.writerows(dict(zip(names, same + row, strict=True)) for row in rows)
        yield text.getvalue()


def _as_text(label: str) -> str:
    """A spreadsheet would take a user's label such as =1+1 for a formula."""
    return f"'{label}" if label[0] in "=+-@" else label
