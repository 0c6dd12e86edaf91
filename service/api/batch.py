"""Forecasts of many series in one reply, which is written as they are made so that memory stays bounded."""

import logging
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any, cast

from forecasting.core.clock import HOUR, Clock
from forecasting.errors import ForecastingError, InvalidInput
from forecasting.request import DAY_PRODUCTS, Options
from service import plain_json
from service.api import access
from service.api.blueprint import context
from service.api.problems import status_of
from service.operations.forecasts import forecasts
from service.operations.forecasts.documents import forecast_document
from service.storage.outages import outage_of

log = logging.getLogger(__name__)

MAX_FIGURES = 2_000_000
"""Series × hours × quantiles."""
MAX_EXPLAINED = 100

_ANY_CLOCK = Clock("UTC", HOUR)


def check_batch(body: dict[str, Any]) -> None:
    """Refuses what would be wrong for every series, before the reply has begun."""
    options = {name: value for name, value in body.items() if name in Options.__annotations__}
    # Whether a date is within the horizon depends on each series' clock.
    if body["product"] in DAY_PRODUCTS:
        options.pop("date", None)
    if body.get("as_of", "latest") != "latest":
        _ANY_CLOCK.time(body["as_of"], "as_of")
    request = forecasts.checked(
        _ANY_CLOCK, body["product"], context().now(), cast(Options, options), body.get("cross_check", False)
    )
    hours = (request.end - request.start) // HOUR if request.product in ("next-day", "curve") else 1
    if len(body["series"]) * hours * len(request.quantiles) > MAX_FIGURES:
        raise InvalidInput(f"Series × hours × quantiles is more than {MAX_FIGURES:,}. Ask for fewer in each call.")
    if request.explain and len(body["series"]) > MAX_EXPLAINED:
        raise InvalidInput(f"With explain, ask for {MAX_EXPLAINED} series at most in each call.")


def batch_chunks(series: list[str], product: str, **asked: Any) -> Iterator[str]:
    asked.setdefault("as_of", datetime.fromtimestamp(context().now(), UTC))
    errors, separator, outage = [], "", None
    yield '{"forecasts":['
    for series_id in dict.fromkeys(series):
        # Each would wait out its own timeout on a database that has gone.
        if outage:
            errors.append({"series": series_id, **outage})
            continue
        try:
            access.caller().require_series(series_id)
            document = forecast_document(forecasts.forecast(context(), series_id, product, **asked))
        except Exception as error:
            problem = _problem(series_id, error)
            errors.append({"series": series_id, **problem})
            outage = problem if outage_of(error) else None
        else:
            yield separator + plain_json.dumps(document)
            separator = ","
    yield f'],"errors":{plain_json.dumps(errors)}}}\n'


def _problem(series_id: str, error: Exception) -> dict[str, Any]:
    if isinstance(error, ForecastingError):
        return {"status": status_of(error), "code": error.code, "detail": error.detail}
    log.error("The forecast of %r failed", series_id, exc_info=error)
    if outage := outage_of(error):
        return {"status": 503, **vars(outage)}
    return {"status": 500, "code": "internal_error", "detail": "This is a fault in Clearload. Its log has the details."}
