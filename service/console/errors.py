"""Refusals and faults, as pages that say what to do next."""

import logging

from flask import redirect, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from forecasting.errors import ForecastingError, Notice
from service.api import access
from service.api.problems import status_of
from service.console.blueprint import routes
from service.console.rendering import render, url
from service.errors import NotFound, Unauthenticated
from service.storage.outages import outage_of

log = logging.getLogger(__name__)

_TITLES = {403: "Not allowed", 404: "Not found", 500: "Something went wrong", 503: "Storage is unreachable"}
_FAULT = Notice("internal_error", "This is a fault in Clearload. Try again; the service's log has the details.")


@routes.get("/<path:path>")
@access.filters_series
def unknown(path: str) -> str:
    raise NotFound("The console has no such page. Check the address, or start from the overview.")


@routes.errorhandler(Unauthenticated)
def _to_sign_in(error: Unauthenticated) -> ResponseReturnValue:
    wanted = request.script_root + request.full_path.removesuffix("?") if request.method == "GET" else None
    return redirect(url("sign_in", next=wanted), 303)


@routes.errorhandler(Exception)
def _as_page(error: Exception) -> ResponseReturnValue:
    if isinstance(error, ForecastingError):
        status, detail = status_of(error), error.detail
    elif isinstance(error, HTTPException):
        status, detail = error.code or 500, error.description or error.name
    else:
        outage = outage_of(error)
        log.error("Fault in %s %r", request.method, request.path, exc_info=error)
        status, detail = 503 if outage else 500, (outage or _FAULT).detail
    title = _TITLES.get(status, "This cannot be shown")
    return render("error.html", title=title, problem=Notice("error", detail)), status
