"""Schedules that many series share."""

from typing import Any

from service.api.blueprint import Blueprint, context
from service.api.creation import LOCATION, REPEATED, Created, created
from service.api.replies import page
from service.api.schedules import run_body
from service.api.schemas.schedules import ScheduleChangeSchema
from service.api.schemas.shared_schedules import (
    LastRunListSchema,
    LastRunQuery,
    NewSharedScheduleSchema,
    SharedScheduleListSchema,
    SharedScheduleQuery,
    SharedScheduleSchema,
)
from service.api.selecting import selection_of
from service.operations.schedules import shared
from service.operations.schedules.shared import ANY_CLOCK, SharedOverview

routes = Blueprint("Shared schedules", "One schedule for many series. It runs on each series' own clock.")


@routes.post("/schedules")
@routes.arguments(NewSharedScheduleSchema(), example={"tag": "feeders", "action": "issue", "cron": "0 9 * * *"})
@routes.response(201, SharedScheduleSchema, headers=LOCATION)
@routes.alt_response(200, schema=SharedScheduleSchema, description=REPEATED, success=True)
def create_shared_schedule(body: dict[str, Any]) -> Created:
    """Create a schedule for many series

    With `tag`, it also covers every series that gets the tag later.
    """
    overview, new = shared.create(context(), selection_of(body), **body)
    return created(_body(overview), new)


@routes.get("/schedules")
@routes.query(SharedScheduleQuery)
@routes.response(200, SharedScheduleListSchema)
def list_shared_schedules(query: dict[str, Any]) -> dict[str, Any]:
    """List shared schedules, newest first"""
    found = shared.listed(context(), query.get("tag"), query.get("cursor"), query["limit"] + 1)
    shown, following = page(found, query["limit"], lambda overview: overview.schedule.key)
    return {"schedules": [_body(overview) for overview in shown], "next": following}


@routes.get("/schedules/<shared_schedule_id>")
@routes.response(200, SharedScheduleSchema)
def get_shared_schedule(shared_schedule_id: str) -> dict[str, Any]:
    """Show a shared schedule, and how its series' runs stand"""
    return _body(shared.get(context(), shared_schedule_id))


@routes.patch("/schedules/<shared_schedule_id>")
@routes.arguments(ScheduleChangeSchema(), example={"enabled": False})
@routes.response(200, SharedScheduleSchema)
def change_shared_schedule(body: dict[str, Any], shared_schedule_id: str) -> dict[str, Any]:
    """Pause, resume or move a shared schedule"""
    return _body(shared.change(context(), shared_schedule_id, **body))


@routes.delete("/schedules/<shared_schedule_id>")
@routes.response(204)
def delete_shared_schedule(shared_schedule_id: str) -> None:
    """Delete a shared schedule and its runs

    What it issued and trained stays.
    """
    shared.delete(context(), shared_schedule_id)


@routes.post("/schedules/<shared_schedule_id>/runs")
@routes.response(202, SharedScheduleSchema)
def run_shared_schedule(shared_schedule_id: str) -> dict[str, Any]:
    """Run a shared schedule now, besides its usual times

    The workers share the series. They are done when the schedule's `waiting` is 0.
    """
    return _body(shared.run_now(context(), shared_schedule_id))


@routes.get("/schedules/<shared_schedule_id>/runs")
@routes.query(LastRunQuery)
@routes.response(200, LastRunListSchema)
def list_shared_schedule_runs(query: dict[str, Any], shared_schedule_id: str) -> dict[str, Any]:
    """List the newest run of each series, by its id"""
    found = shared.last_runs(
        context(), shared_schedule_id, query.get("status"), query.get("cursor"), query["limit"] + 1
    )
    shown, following = page(found, query["limit"], lambda item: item[0].id)
    return {"runs": [{"series": each.id, **run_body(each.clock, run)} for each, run in shown], "next": following}


def _body(overview: SharedOverview) -> dict[str, Any]:
    schedule, progress = overview.schedule, overview.progress
    return {
        **schedule.options,
        **vars(schedule),
        **vars(progress),
        "next_run_at": progress.next_run_at and ANY_CLOCK.text(progress.next_run_at),
        "created_at": ANY_CLOCK.text(schedule.created_at),
    }
