"""The files through which the processes of ``clearload serve`` share their counts.

They lie in the temporary folder, where a cleaner may remove them at any time. A process would then go on counting into
a file that no scrape can find, or fail to make a new one.
"""

import logging
import os
import threading
from collections.abc import Callable
from pathlib import Path

from prometheus_client import Metric, values
from prometheus_client.multiprocess import MultiProcessCollector

log = logging.getLogger(__name__)

_KINDS = ("counter", "histogram")


class CountFiles:
    """Make it before any metric. Counts that were removed start again from 0, which Prometheus takes for a restart."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._generation = 0
        self._own_files: list[Path] = []
        self._is_failing = False
        self._lock = threading.Lock()
        # The client opens new files whenever this identifier changes, as it does after a fork.
        values.ValueClass = values.MultiProcessValue(self._identifier)

    def write(self, count: Callable[[], None]) -> None:
        """A count that cannot be written is lost, and fails no request."""
        with self._lock:
            try:
                self._make_folder()
                if self._is_failing or not all(file.exists() for file in self._own_files):
                    self._generation += 1
                count()
                possible = (self._folder / f"{kind}_{self._identifier()}.db" for kind in _KINDS)
                self._own_files = [file for file in possible if file.exists()]
            except OSError as error:
                if not self._is_failing:
                    log.warning("Counts for /metrics are lost until %s can be written: %s", self._folder, error)
                self._is_failing = True
            else:
                self._is_failing = False

    def read(self) -> list[Metric]:
        """The sums over all processes, or nothing if the files are being removed or cannot be read."""
        try:
            self._make_folder()
            return list(MultiProcessCollector(None, str(self._folder)).collect())
        except (OSError, ValueError):
            return []

    def _identifier(self) -> str:
        return f"{os.getpid()}-{self._generation}"

    def _make_folder(self) -> None:
        if not self._folder.is_dir():
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        # Once it is gone, any user of the machine can take its name.
        if self._folder.lstat().st_uid != os.geteuid():
            raise PermissionError("it belongs to another user")
