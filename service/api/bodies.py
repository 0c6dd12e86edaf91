"""The bytes of a request, whole and within a limit."""

import contextlib
import time
from collections.abc import Iterator
from wsgiref.types import WSGIEnvironment

from flask import request
from gunicorn.http.errors import ParseException
from werkzeug.exceptions import ClientDisconnected, RequestEntityTooLarge

from forecasting.errors import InvalidInput, TooLarge
from forecasting.ingest import MAX_BYTES

_MULTIPART_FRAMING = 2**16
_DISCARD_SECONDS = 10
_SILENCE_SECONDS = 2


def read_body(limit: int) -> bytes:
    if (request.content_length or 0) > limit:
        raise _too_large(limit)
    # Werkzeug cuts a chunked body off at its limit without a word, so one byte more shows that there was more.
    request.max_content_length = limit + 1
    body = request.get_data(cache=False)
    if len(body) > limit:
        raise _too_large(limit)
    # Gunicorn hands over whatever came before a connection broke, and half a CSV file still parses.
    if len(body) < (request.content_length or 0):
        raise ClientDisconnected
    return body


def read_file(limit: int = MAX_BYTES) -> bytes:
    """An upload: the raw body, or the part named ``file`` of a multipart form."""
    if request.mimetype != "multipart/form-data":
        return read_body(limit)
    request.max_content_length = limit + _MULTIPART_FRAMING
    try:
        files, others = request.files.getlist("file"), [*request.form, *request.files.keys() - {"file"}]
    except RequestEntityTooLarge:
        raise _too_large(limit) from None
    if len(files) != 1 or others:
        found = f", not {others[0][:40]!r}" if others and others != ["file"] else ""
        raise InvalidInput(
            f"A multipart upload has one whole part: a file named 'file' (curl -F file=@load.csv){found}. "
            "Parameters go in the query string.",
            code="invalid_request",
        )
    return files[0].read()


@contextlib.contextmanager
def uploaded_file() -> Iterator[bytes]:
    """As ``read_file``. If the file is refused and curl seems to have run its lines together, the refusal says so."""
    body = read_file()
    try:
        yield body
    except InvalidInput as error:
        is_one_line = body[:1].isalnum() and b"\n" not in body and b"\r" not in body
        if not (is_one_line and request.mimetype == "application/x-www-form-urlencoded"):
            raise
        detail = f"The body has no line breaks: with curl, use --data-binary @FILE, not -d. {error.detail}"
        raise type(error)(detail, code=error.code) from error


def discard_rest(environ: WSGIEnvironment) -> None:
    """For after a refusal is sent. Many clients read no reply until all is sent, and would see only a broken pipe."""
    if not (connection := environ.get("gunicorn.socket")):
        return
    deadline, timeout = time.monotonic() + _DISCARD_SECONDS, connection.gettimeout()
    connection.settimeout(_SILENCE_SECONDS)
    with contextlib.suppress(OSError, ParseException):
        while time.monotonic() < deadline and environ["wsgi.input"].read(2**13):
            pass
    connection.settimeout(timeout)


def _too_large(limit: int) -> TooLarge:
    return TooLarge(f"The body is larger than {limit / 2**20:g} MiB. Compress a file, or send it in smaller parts.")
