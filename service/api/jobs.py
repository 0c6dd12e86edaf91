"""Long work: trainings and backtests."""

from typing import Any

from flask import url_for

from service.api import access
from service.api.blueprint import Blueprint, context
from service.api.replies import page
from service.api.schemas.jobs import JobListSchema, JobQuery, JobSchema
from service.operations import jobs
from service.operations.jobs import JobOverview
from service.operations.totals.screening import screened_failure

routes = Blueprint("Jobs", "Long work answers 202 with a job. Poll it until it has finished.")

LOCATION = {"Location": {"description": "The job's URL.", "schema": {"type": "string"}}}
Accepted = tuple[dict[str, Any], int, dict[str, str]]


@routes.get("/jobs")
@access.filters_series
@routes.query(JobQuery)
@routes.response(200, JobListSchema)
def list_jobs(query: dict[str, Any]) -> dict[str, Any]:
    """List jobs, newest first"""
    caller, series_id = access.caller(), query.get("series")
    if series_id is not None:
        caller.require_series(series_id)
    found = jobs.listed(
        context(),
        series_id,
        query.get("status"),
        query.get("cursor"),
        query["limit"] + 1,
        caller.series,
        query.get("tag"),
    )
    shown, following = page(found, query["limit"], lambda overview: overview.job.key)
    return {"jobs": [job_body(overview) for overview in shown], "next": following}


@routes.get("/jobs/<job_id>")
@routes.response(200, JobSchema)
def get_job(job_id: str) -> dict[str, Any]:
    """Show a job's status, progress and result"""
    return job_body(jobs.get(context(), job_id))


@routes.delete("/jobs/<job_id>")
@routes.response(200, JobSchema)
def cancel_job(job_id: str) -> dict[str, Any]:
    """Cancel a job

    A cancelled job stores nothing. One that has succeeded or failed is a 409.
    """
    return job_body(jobs.cancel(context(), job_id))


def accepted(overview: JobOverview) -> Accepted:
    return job_body(overview), 202, {"Location": url_for("Jobs.get_job", job_id=overview.job.id)}


def job_body(overview: JobOverview) -> dict[str, Any]:
    job = vars(overview.job)
    times = {name: job[name] for name in ("created_at", "started_at", "finished_at")}
    texts = {name: None if time is None else overview.clock.text(time) for name, time in times.items()}
    error = screened_failure(overview.job.error, access.caller())
    return {**job, **texts, "series": overview.job.series_id, "error": error}
