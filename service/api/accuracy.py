"""The accuracy of issued forecasts."""

from typing import Any

from service.api.blueprint import Blueprint, context
from service.api.schemas.accuracy import AccuracyQuery, AccuracySchema
from service.operations.forecasts import accuracy

routes = Blueprint("Accuracy", "Issued forecasts, scored against the readings that have since arrived.")


@routes.get("/series/<series_id>/accuracy")
@routes.query(AccuracyQuery)
@routes.response(200, AccuracySchema)
def get_accuracy(query: dict[str, Any], series_id: str) -> dict[str, Any]:
    """Score the issued forecasts by product, lead time and day

    `degraded` is the flag to alarm on. Only the archive is scored: a forecast that was merely fetched leaves no trace.
    """
    report = accuracy.report(context(), series_id, **query)
    text = report.series.clock.text
    return {
        "series": report.series.id,
        "start": text(report.start),
        "end": text(report.end),
        "degraded": report.degraded,
        "unscored": report.unscored,
        "products": [product.to_dict() for product in report.products],
    }
