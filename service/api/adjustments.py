"""A dispatcher's adjustments."""

from typing import Any

from service.api.annotations import added, body, listing
from service.api.blueprint import Blueprint, context
from service.api.creation import LOCATION, REPEATED, Created
from service.api.schemas.annotations import AdjustmentListSchema, AdjustmentSchema, AnnotationQuery, NewAdjustmentSchema
from service.operations.series import annotations
from service.storage.series.annotations import adjustments

routes = Blueprint("Adjustments", "A dispatcher's changes to the forecast load, each with its reason and author.")


@routes.post("/series/<series_id>/adjustments")
@routes.arguments(NewAdjustmentSchema())
@routes.response(201, AdjustmentSchema, headers=LOCATION)
@routes.alt_response(200, schema=AdjustmentSchema, description=REPEATED, success=True)
def add_adjustment(adjustment: dict[str, Any], series_id: str) -> Created:
    """Adjust the forecast load over a period

    It applies to every forecast made from now on, after any earlier adjustments. Issued forecasts do not change.
    """
    return added(*annotations.add_adjustment(context(), series_id, **adjustment))


@routes.get("/series/<series_id>/adjustments")
@routes.query(AnnotationQuery)
@routes.response(200, AdjustmentListSchema)
def list_adjustments(query: dict[str, Any], series_id: str) -> dict[str, Any]:
    """List adjustments, newest first"""
    return listing(adjustments, "adjustments", series_id, query)


@routes.get("/series/<series_id>/adjustments/<adjustment_id>")
@routes.response(200, AdjustmentSchema)
def get_adjustment(series_id: str, adjustment_id: str) -> dict[str, Any]:
    """Show an adjustment"""
    return body(*annotations.get(context(), adjustments, series_id, adjustment_id))


@routes.delete("/series/<series_id>/adjustments/<adjustment_id>")
@routes.response(204)
def withdraw_adjustment(series_id: str, adjustment_id: str) -> None:
    """Withdraw an adjustment

    It no longer applies. Its record stays, with `withdrawn_at`.
    """
    annotations.withdraw(context(), adjustments, series_id, adjustment_id)
