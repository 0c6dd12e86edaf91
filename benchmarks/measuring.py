"""Time and memory."""

import contextlib
import importlib
import multiprocessing
import os
import re
import statistics
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, Self, TypeVar

import psutil
from threadpoolctl import threadpool_limits

_Result = TypeVar("_Result")


def seconds(work: Callable[..., object], *arguments: Any, **keywords: Any) -> float:
    began = time.perf_counter()
    work(*arguments, **keywords)
    return time.perf_counter() - began


def median_seconds(work: Callable[[Any], object], arguments: Iterable[Any]) -> float:
    return statistics.median(seconds(work, argument) for argument in arguments)


def megabytes(pid: int) -> float:
    """Of a process and its descendants. Where the system can tell, a page that they share counts once."""
    root, total = psutil.Process(pid), 0
    for process in (root, *root.children(recursive=True)):
        with contextlib.suppress(psutil.NoSuchProcess):
            memory = process.memory_full_info()
            total += getattr(memory, "pss", memory.rss)
    return total / 1e6


class PeakMemory:
    """The most ``megabytes`` seen while the block runs."""

    def __init__(self, pid: int, every_seconds: float = 0.1) -> None:
        self.megabytes = 0.0
        self._pid, self._every, self._done = pid, every_seconds, threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()
        self.megabytes = max(self.megabytes, megabytes(self._pid))

    def _watch(self) -> None:
        while not self._done.wait(self._every):
            self.megabytes = max(self.megabytes, megabytes(self._pid))


@dataclass(frozen=True)
class Measured(Generic[_Result]):
    result: _Result
    seconds: float
    megabytes: float
    """The peak of the whole process, interpreter and libraries included."""


def in_own_process(work: Callable[..., _Result], *arguments: Any, imports: Iterable[str] = ()) -> Measured[_Result]:
    """A fresh process, so that the peak of its memory is this work's alone. The imports are not timed."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        pool.submit(_import, imports).result()
        return pool.submit(_measured, work, *arguments).result()


def pool_of_cores() -> ProcessPoolExecutor:
    """One process for each core, each on one thread."""
    return ProcessPoolExecutor(os.cpu_count(), multiprocessing.get_context("spawn"), _one_thread)


def _import(modules: Iterable[str]) -> None:
    for module in modules:
        importlib.import_module(module)


def _measured(work: Callable[..., _Result], *arguments: Any) -> Measured[_Result]:
    with PeakMemory(os.getpid()) as memory:
        began = time.perf_counter()
        result = work(*arguments)
        took = time.perf_counter() - began
    # Samples can miss a short peak, which Linux's own record of this one process does not.
    status = Path("/proc/self/status")
    own = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return Measured(result, took, max(memory.megabytes, int(own[1]) * 1024 / 1e6 if own else 0))


def _one_thread() -> None:
    # The variables reach the libraries that are loaded later, and the call those that are loaded already.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    threadpool_limits(1)
