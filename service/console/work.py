"""The jobs that a page shows."""

from service.api.blueprint import context
from service.operations import jobs
from service.storage.jobs import UNFINISHED, Job

_RECENT_JOBS = 50


def current_jobs(series_id: str, kind: str, method: str | None = None) -> list[Job]:
    """Those under way, and the newest however it ended."""
    recent = [each.job for each in jobs.listed(context(), series_id, None, None, _RECENT_JOBS)]
    own = [job for job in recent if job.kind == kind and method in (None, job.request.get("method"))]
    return [job for index, job in enumerate(own) if index == 0 or job.status in UNFINISHED]
