"""``clearload serve``, from the first check to the last child's exit."""

import logging
from collections.abc import Callable
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from service.processes.probe import answers
from service.processes.startup import listen, prepare_data, url_of
from service.processes.supervisor import Supervisor
from service.settings import Settings

if TYPE_CHECKING:
    from service.processes.demo import Demo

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
        # The demo is up to date before a worker fires its schedules, and trained before a request is answered.
        town = _demo(settings) if demo else None
        supervisor.start_workers()
        if town:
            town.await_training(supervisor, say)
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
            say(f"Tomorrow's forecast for the synthetic demo series:\n\n    {town.request(url)}\n")
            town.refresh()
        while supervisor.watch(_REFRESH_SECONDS):
            if town:
                town.refresh()


def _demo(settings: Settings) -> "Demo":
    # Without the demo, the supervisor has no need of the numerical libraries.
    from service.processes.demo import Demo

    return Demo(settings)
