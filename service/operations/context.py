"""What every operation works with. A process has one."""

import time
from collections.abc import Callable

from service.operations.member_cache import MemberCache
from service.operations.model_cache import ModelCache
from service.settings import Settings
from service.storage.artifacts import ArtifactStore
from service.storage.database import STATEMENT_SECONDS, Database
from service.storage.queue import JobQueue


class Context:
    """It connects on first use, so it can be made before a fork."""

    def __init__(self, settings: Settings, wall_clock: Callable[[], float] = time.time) -> None:
        self.settings = settings
        self.database = Database(settings.database, STATEMENT_SECONDS)
        self.artifacts = ArtifactStore(settings.artifacts)
        self.queue = JobQueue(self.database)
        self.models = ModelCache(self.artifacts)
        self.member_forecasts = MemberCache()
        self._wall_clock = wall_clock

    def now(self) -> int:
        """The only place where the service reads the time."""
        return int(self._wall_clock())

    def close(self) -> None:
        self.database.close()
        self.queue.close()
