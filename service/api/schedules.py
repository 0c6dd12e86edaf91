"""Schedules and their runs."""

from typing import Any

from forecasting.core.clock import Clock
from service.api import access
from service.api.blueprint import Blueprint, context
from service.api.creation import LOCATION, REPEATED, Created, created
from service.api.preconditions import ETAG, etag_header, etag_of, precondition
from service.api.replies import page
from service.api.schemas.common import PageQuery
from service.api.schemas.schedules import (
    NewScheduleSchema,
    RunListSchema,
    ScheduleChangeSchema,
    ScheduleListSchema,
    ScheduleSchema,
)
from service.operations.schedules import schedules
from service.operations.schedules.schedules import ScheduleOverview
from service.operations.totals.screening import screened_failure
from service.storage.schedules.schedules import Run

routes = Blueprint("Schedules", "Issuing and retraining by the series' own clock, each run exactly once.")


@routes.post("/series/<series_id>/schedules")
@routes.arguments(NewScheduleSchema(), example={"action": "issue", "cron": "0 9 * * *", "product": "next-day"})
@routes.response(201, ScheduleSchema, headers=LOCATION)
@routes.alt_response(200, schema=ScheduleSchema, description=REPEATED, success=True)
def create_schedule(body: dict[str, Any], series_id: str) -> Created:
    """Create a schedule"""
    overview, new = schedules.create(context(), series_id, **body)
    return created(_body(overview), new)


@routes.get("/series/<series_id>/schedules")
@routes.query(PageQuery)
@routes.response(200, ScheduleListSchema)
def list_schedules(query: dict[str, Any], series_id: str) -> dict[str, Any]:
    """List schedules, newest first"""
    found = schedules.listed(context(), series_id, query.get("cursor"), query["limit"] + 1)
    shown, following = page(found, query["limit"], lambda overview: overview.schedule.key)
    return {"schedules": [_body(overview) for overview in shown], "next": following}


@routes.get("/series/<series_id>/schedules/<schedule_id>")
@routes.response(200, ScheduleSchema, headers=ETAG)
def get_schedule(series_id: str, schedule_id: str) -> tuple[dict[str, Any], dict[str, str]]:
    """Show a schedule, its last run and its next"""
    overview = schedules.get(context(), series_id, schedule_id)
    return _body(overview), etag_header(_etag(overview))


@routes.patch("/series/<series_id>/schedules/<schedule_id>")
@routes.arguments(ScheduleChangeSchema(), example={"enabled": False})
@routes.response(200, ScheduleSchema, headers=ETAG)
@routes.conditional
def change_schedule(body: dict[str, Any], series_id: str, schedule_id: str) -> tuple[dict[str, Any], dict[str, str]]:
    """Pause, resume or move a schedule

    It then counts from now: the times that passed during a pause are not made up.
    """
    overview = schedules.change(context(), series_id, schedule_id, precondition=precondition(_etag), **body)
    return _body(overview), etag_header(_etag(overview))


@routes.delete("/series/<series_id>/schedules/<schedule_id>")
@routes.response(204)
@routes.conditional
def delete_schedule(series_id: str, schedule_id: str) -> None:
    """Delete a schedule and its runs

    What it issued and trained stays.
    """
    schedules.delete(context(), series_id, schedule_id, precondition(_etag))


@routes.get("/series/<series_id>/schedules/<schedule_id>/runs")
@routes.query(PageQuery)
@routes.response(200, RunListSchema)
def list_schedule_runs(query: dict[str, Any], series_id: str, schedule_id: str) -> dict[str, Any]:
    """List a schedule's runs, newest first"""
    series, found = schedules.runs(context(), series_id, schedule_id, query.get("cursor"), query["limit"] + 1)
    shown, following = page(found, query["limit"], lambda run: run.key)
    return {"runs": [run_body(series.clock, run) for run in shown], "next": following}


def _etag(overview: ScheduleOverview) -> str:
    return etag_of(_body(overview), ScheduleChangeSchema().fields)


def _body(overview: ScheduleOverview) -> dict[str, Any]:
    schedule, clock = overview.schedule, overview.series.clock
    return {
        **schedule.options,
        **_with_texts(clock, vars(schedule), "next_run_at", "created_at"),
        "shared_schedule_id": overview.shared_id,
        "timezone": clock.timezone,
        "last_run": overview.last_run and run_body(clock, overview.last_run),
    }


def run_body(clock: Clock, run: Run) -> dict[str, Any]:
    shown = {**vars(run), "error": screened_failure(run.error, access.caller())}
    return _with_texts(clock, shown, "due_at", "ran_at", "missed_since")


def _with_texts(clock: Clock, row: dict[str, Any], *times: str) -> dict[str, Any]:
    return {**row, **{name: clock.text(row[name]) for name in times if row[name] is not None}}
