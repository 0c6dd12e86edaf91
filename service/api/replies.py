"""Forms of reply that several resources share."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar
from urllib.parse import urlencode

from flask import Response, request
from werkzeug.datastructures import MIMEAccept

from service import plain_json

_Item = TypeVar("_Item")

CONTENT_TYPES = {"json": "application/json", "csv": "text/csv", "text": "text/plain", "dot": "text/vnd.graphviz"}


def json_reply(body: Any) -> Response:
    """For large replies, which would spend most of their time in a schema's dump. Tests hold them to their schemas."""
    return Response(plain_json.dumps(body) + "\n", mimetype=CONTENT_TYPES["json"])


def text_reply(text: str, form: str) -> Response:
    return Response(text if text.endswith("\n") else text + "\n", mimetype=CONTENT_TYPES[form])


def csv_reply(header: Iterable[str], rows: Iterable[Iterable[Any]]) -> Response:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(rows)
    return text_reply(text.getvalue(), "csv")


def wanted_format(asked: str | None, *others: str) -> str:
    """The ``format`` parameter, or else JSON unless the Accept header prefers one of the others."""
    if asked:
        return asked
    offers = {CONTENT_TYPES[form]: form for form in ("json", *others)}
    # Werkzeug would match a parameter, such as charset=utf-8, only to an offer that has the same.
    accepted = MIMEAccept([(kind.partition(";")[0], quality) for kind, quality in request.accept_mimetypes])
    # Some HTTP libraries list text/plain beside JSON by default, so a tie goes to JSON.
    return offers[max(offers, key=accepted.quality)]


def page(items: Sequence[_Item], limit: int, cursor: Callable[[_Item], object]) -> tuple[Sequence[_Item], str | None]:
    """Given up to ``limit`` + 1 items, a page of them and the URL of the next."""
    return items[:limit], same_url(cursor=cursor(items[limit - 1])) if len(items) > limit else None


def same_url(**changes: object) -> str:
    """Without scheme or host, so it also holds behind a proxy."""
    query = {**request.args.to_dict(flat=False), **changes}
    return f"{request.script_root}{request.path}?{urlencode(query, doseq=True)}"
