"""The supervisor's part in ``--demo``: it has the series trained, and keeps it up to now."""

import logging
from collections.abc import Callable

from service.errors import CannotStart
from service.operations import jobs
from service.operations.access import keys
from service.operations.admin import demo
from service.operations.context import Context
from service.processes.supervisor import Supervisor
from service.settings import Settings

log = logging.getLogger(__name__)


class Demo:
    def __init__(self, settings: Settings) -> None:
        self._context = Context(settings)
        self._job_ids = demo.prepare(self._context)

    def await_training(self, supervisor: Supervisor, say: Callable[[str], None]) -> None:
        if self._job_ids:
            say("Training models for the synthetic demo series...")
        for job_id in self._job_ids:
            while (job := jobs.get(self._context, job_id).job).finished_at is None:
                if not supervisor.watch(0.1, starting=True):
                    return
            if job.error:
                raise CannotStart(f"The demo's {job.request['method']} model failed to train: {job.error['detail']}")

    def request(self, url: str) -> str:
        """The command that asks for tomorrow's forecast."""
        key = "-H 'Authorization: Bearer KEY' " if keys.is_protected(self._context) else ""
        return f"curl {key}'{url}/v1/series/{demo.SERIES_ID}/forecasts/next-day'"

    def refresh(self) -> None:
        try:
            demo.refresh(self._context)
        except Exception:
            log.exception("Could not bring the demo series up to now")
