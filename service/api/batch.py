"""The limits of a request that forecasts or issues for many series, and the forecasts of such a request."""

from datetime import UTC, datetime
from typing import Any, cast

from forecasting.core.clock import HOUR, Clock
from forecasting.errors import InvalidInput
from forecasting.request import DAY_PRODUCTS, Options
from service.api import access
from service.api.blueprint import context
from service.api.many_forecasts import Documents
from service.api.parsing import InvalidRequest
from service.errors import Forbidden
from service.operations.forecasts import forecasts, many
from service.operations.forecasts.documents import forecast_document
from service.operations.series.selection import Selection, chosen

MAX_SERIES = 1000
"""A shared schedule takes more, since the workers share its series."""
MAX_FIGURES = 2_000_000
"""Series × hours × quantiles."""
MAX_EXPLAINED = 100

_ANY_CLOCK = Clock("UTC", HOUR)


def batch_ids(selection: Selection) -> list[str]:
    """A listed id that is unknown, or outside a limited key's series, fails on its own."""
    if selection.ids is None:
        return [series.id for series in chosen(context(), selection, access.caller(), MAX_SERIES)]
    if len(selection.ids) > MAX_SERIES:
        fault = f"Length must be between 1 and {MAX_SERIES}."
        raise InvalidRequest(f"series: {fault}", {"series": fault})
    return list(dict.fromkeys(selection.ids))


def checked_batch(body: dict[str, Any], count: int) -> dict[str, Any]:
    """Refuses what would be wrong for every series, before the reply has begun, and gives all the same ``as_of``."""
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
    if count * hours * len(request.quantiles) > MAX_FIGURES:
        raise InvalidInput(f"Series × hours × quantiles is more than {MAX_FIGURES:,}. Ask for fewer in each call.")
    if request.explain and count > MAX_EXPLAINED:
        raise InvalidInput(f"With explain, ask for {MAX_EXPLAINED} series at most in each call.")
    return {"as_of": datetime.fromtimestamp(context().now(), UTC), **body}


def batch_documents(ids: list[str], asked: dict[str, Any]) -> Documents:
    caller = access.caller()
    made = many.forecast(context(), list(filter(caller.sees, ids)), caller=caller, **asked)
    for series_id in ids:
        try:
            caller.require_series(series_id)
        except Forbidden as error:
            yield series_id, error
        else:
            served = next(made)
            yield series_id, served if isinstance(served, Exception) else forecast_document(served)
