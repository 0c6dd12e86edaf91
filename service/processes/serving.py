"""``clearload serve``, from the first check to the last child's exit."""

import logging
from collections.abc import Callable
from urllib.parse import urlsplit

from forecasting.errors import ForecastingError
from service.errors import CannotStart
from service.processes.probe import answers
from service.processes.startup import listen, prepare_data, url_of
from service.processes.supervisor import Supervisor
from service.settings import Settings

log = logging.getLogger(__name__)

_REFRESH_SECONDS = 60


def serve(settings: Settings, say: Callable[[str], None], *, demo: bool) -> None:
    with Supervisor(settings) as supervisor:
        prepare_data(settings)
        listener = listen(settings)
        url = url_of(listener)
        if settings.database.drivername != "sqlite" and settings.artifacts_url is None:
            log.warning(
                "Models are kept in %s. Replicas must share it, or set CLEARLOAD_ARTIFACTS_URL", settings.data_dir
            )
        supervisor.start_workers()
        # The demo is ready before the first request is answered.
        town = _Demo(settings, supervisor, say) if demo else None
        if supervisor.stop.is_set():
            return
        supervisor.start_web(listener)
        while not answers(urlsplit(url).netloc, "/healthz", 0.5):
            if not supervisor.watch(0.05, starting=True):
                return
        place = settings.database_name if settings.database_url else settings.data_dir
        say(f"Clearload is serving at {url}, with its data in {place}. Ctrl-C stops it.")
        say(f"Console: {url}/console/")
        say(f"API reference: {url}/docs")
        if town:
            say(f"Tomorrow's forecast for the synthetic demo series:\n\n    curl '{url}{town.path}'\n")
        while supervisor.watch(_REFRESH_SECONDS):
            if town:
                town.refresh()


class _Demo:
    def __init__(self, settings: Settings, supervisor: Supervisor, say: Callable[[str], None]) -> None:
        # Without the demo, the supervisor has no need of the numerical libraries.
        from service.operations import demo, jobs
        from service.operations.context import Context

        context = Context(settings)
        self.path = f"/v1/series/{demo.SERIES_ID}/forecasts/next-day"
        self._refresh = lambda: demo.refresh(context)
        try:
            job_ids = demo.prepare(context)
        except ForecastingError as error:
            raise CannotStart(error.detail) from error
        if job_ids:
            say("Training models for the synthetic demo series...")
        for job_id in job_ids:
            while (job := jobs.get(context, job_id).job).finished_at is None:
                if not supervisor.watch(0.1, starting=True):
                    return
            if job.error:
                raise CannotStart(f"The demo's {job.request['method']} model failed to train: {job.error['detail']}")

    def refresh(self) -> None:
        try:
            self._refresh()
        except Exception:
            log.exception("Could not bring the demo series up to now")
