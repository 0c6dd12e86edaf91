"""Events."""

from typing import Any

from service.api.annotations import added, body, listing
from service.api.blueprint import Blueprint, context
from service.api.creation import LOCATION, REPEATED, Created
from service.api.schemas.annotations import EventListSchema, EventQuery, EventSchema, NewEventSchema
from service.operations.series import annotations
from service.storage.series.annotations import events

routes = Blueprint("Events", "Days and periods that the utility knows and no calendar does.")


@routes.post("/series/<series_id>/events")
@routes.arguments(NewEventSchema())
@routes.response(201, EventSchema, headers=LOCATION)
@routes.alt_response(200, schema=EventSchema, description=REPEATED, success=True)
def add_event(event: dict[str, Any], series_id: str) -> Created:
    """Mark an event

    A model knows the names that it was trained with, so mark the past occurrences too, and then train.
    """
    return added(*annotations.add_event(context(), series_id, **event))


@routes.get("/series/<series_id>/events")
@routes.query(EventQuery)
@routes.response(200, EventListSchema)
def list_events(query: dict[str, Any], series_id: str) -> dict[str, Any]:
    """List events, the last one marked first"""
    return listing(events, "events", series_id, query)


@routes.get("/series/<series_id>/events/<event_id>")
@routes.response(200, EventSchema)
def get_event(series_id: str, event_id: str) -> dict[str, Any]:
    """Show an event"""
    return body(*annotations.get(context(), events, series_id, event_id))


@routes.delete("/series/<series_id>/events/<event_id>")
@routes.response(204)
def withdraw_event(series_id: str, event_id: str) -> None:
    """Withdraw an event

    It no longer counts in forecasts or training. Its record stays, with `withdrawn_at`.
    """
    annotations.withdraw(context(), events, series_id, event_id)
