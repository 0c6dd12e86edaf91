"""The one place where errors become HTTP: RFC 9457 problem details."""

import logging
from http import HTTPStatus
from typing import Any

from flask import Flask, Response, request
from gunicorn.http.errors import ParseException
from werkzeug.exceptions import ClientDisconnected, HTTPException, MethodNotAllowed

from forecasting.errors import ForecastingError, InvalidInput, TooLarge
from service import plain_json
from service.api.parsing import InvalidRequest
from service.errors import Forbidden, NotFound, PreconditionFailed, QueueFull, Unauthenticated
from service.storage import outages

log = logging.getLogger(__name__)

CONTENT_TYPE = "application/problem+json"

_STATUSES = (
    (Unauthenticated, 401),
    (Forbidden, 403),
    (NotFound, 404),
    (PreconditionFailed, 412),
    (TooLarge, 413),
    (InvalidInput, 422),
    (QueueFull, 429),
    (ForecastingError, 409),
)
_HEADERS = {
    401: {"WWW-Authenticate": "Bearer"},
    429: {"Retry-After": "30"},
    503: {"Retry-After": "5"},
    507: {"Retry-After": "60"},
}


def register(app: Flask) -> None:
    app.register_error_handler(ForecastingError, _refusal)
    app.register_error_handler(HTTPException, _http_error)
    for broken in (ClientDisconnected, ParseException):
        app.register_error_handler(broken, _broken_body)
    app.register_error_handler(Exception, _fault)


def problem(status: int, code: str, detail: str, **more: Any) -> Response:
    body = {"title": HTTPStatus(status).phrase, "status": status, "code": code, "detail": detail, **more}
    return Response(plain_json.dumps(body) + "\n", status, _HEADERS.get(status), content_type=CONTENT_TYPE)


def status_of(error: ForecastingError) -> int:
    return next(status for kind, status in _STATUSES if isinstance(error, kind))


def _refusal(error: ForecastingError) -> Response:
    more = {"errors": error.errors} if isinstance(error, InvalidRequest) else {}
    return problem(status_of(error), error.code, error.detail, **more)


def _http_error(error: HTTPException) -> Response:
    if isinstance(error, MethodNotAllowed):
        allowed = ", ".join(sorted(error.valid_methods or ()))
        reply = problem(405, "method_not_allowed", f"This route takes {allowed}, not {request.method}.")
        reply.headers["Allow"] = allowed
        return reply
    if error.code == 404:
        return problem(404, "route_not_found", f"There is no route {request.path[:200]!r}. /docs lists them.")
    return problem(error.code or 500, error.name.lower().replace(" ", "_"), error.description or error.name)


def _broken_body(_: Exception) -> Response:
    return problem(
        422, "incomplete_body", "The body broke off before its end, or its chunks are malformed. Send it again."
    )


def _fault(error: Exception) -> Response:
    if outage := outages.outage_of(error):
        log.error("Storage failed in %s %r: %s", request.method, request.path, outages.reason_of(error))
        return problem(507 if outage is outages.FULL else 503, outage.code, outage.detail)
    log.error("Fault in %s %r", request.method, request.path, exc_info=error)
    return problem(500, "internal_error", "This is a fault in Clearload, not in the request. Its log has the details.")
