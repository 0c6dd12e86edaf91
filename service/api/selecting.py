"""What the routes for many series share: whom a request is for, and what went wrong with each."""

import logging
from typing import Any

from forecasting.errors import ForecastingError
from service.api.parsing import InvalidRequest
from service.api.problems import status_of
from service.operations.series.selection import Selection
from service.storage.outages import outage_of

log = logging.getLogger(__name__)


def selection_of(arguments: dict[str, Any]) -> Selection:
    """Takes ``tag`` and ``series`` out of a body or a query."""
    tag, ids = arguments.pop("tag", None), arguments.pop("series", None)
    if tag is None and ids is None:
        raise InvalidRequest("Give tag, or a list of ids in series.", {"series": "Missing data for required field."})
    return Selection(tag, ids)


def problem_of(series_id: str, error: Exception) -> dict[str, Any]:
    """An item of a reply's ``errors``."""
    if isinstance(error, ForecastingError):
        return {"series": series_id, "status": status_of(error), "code": error.code, "detail": error.detail}
    if outage := outage_of(error):
        return {"series": series_id, "status": 503, **vars(outage)}
    log.error("The request failed for the series %r", series_id, exc_info=error)
    detail = "This is a fault in Clearload. Its log has the details."
    return {"series": series_id, "status": 500, "code": "internal_error", "detail": detail}
