"""The bytes of a request, whole and within a limit."""

from flask import request
from werkzeug.exceptions import RequestEntityTooLarge

from forecasting.errors import InvalidInput, TooLarge
from forecasting.ingest import MAX_BYTES

_MULTIPART_FRAMING = 2**16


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
        raise InvalidInput("The body ended before its Content-Length. Send it again.", code="incomplete_body")
    return body


def read_file() -> bytes:
    """An upload: the raw body, or the part named ``file`` of a multipart form."""
    if request.mimetype != "multipart/form-data":
        return read_body(MAX_BYTES)
    request.max_content_length = MAX_BYTES + _MULTIPART_FRAMING
    try:
        files, others = request.files.getlist("file"), [*request.form, *request.files.keys() - {"file"}]
    except RequestEntityTooLarge:
        raise _too_large(MAX_BYTES) from None
    if len(files) != 1 or others:
        found = f", not {others[0][:40]!r}" if others and others != ["file"] else ""
        raise InvalidInput(
            f"A multipart upload has one whole part: a file named 'file' (curl -F file=@load.csv){found}. "
            "Parameters go in the query string.",
            code="invalid_request",
        )
    return files[0].read()


def _too_large(limit: int) -> TooLarge:
    return TooLarge(f"The body is larger than {limit / 2**20:g} MiB. Compress a file, or send it in smaller parts.")
