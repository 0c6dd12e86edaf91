"""What this process counts for /metrics.

Under ``clearload serve`` each process keeps its counts in a file, and a scrape adds them up. No label takes a user's
text, so the number of time series is bounded.
"""

import contextlib
import os
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from pathlib import Path

from prometheus_client import CollectorRegistry, Counter, Histogram, Metric
from prometheus_client.core import CounterMetricFamily

from service.count_files import CountFiles

FOLDER_VARIABLE = "PROMETHEUS_MULTIPROC_DIR"
FALLBACK_REASONS = (
    *("no_model", "stale_load", "not_enough_data", "model_failed", "settings_changed", "unreadable_model"),
    *("members_changed", "damaged_artifact", "missing_artifact", "storage_unavailable", "storage_full", "other"),
)
"""Each is shown from 0, since Prometheus sees no rise in a time series that first appears at 1."""

_FILES = CountFiles(Path(os.environ[FOLDER_VARIABLE])) if FOLDER_VARIABLE in os.environ else None
REGISTRY = CollectorRegistry()

_REQUESTS = Counter("clearload_http_requests", "Requests answered.", ("method", "route", "status"), registry=REGISTRY)
_REQUEST_SECONDS = Histogram(
    "clearload_http_request_duration_seconds",
    "Time taken to answer a request.",
    ("method", "route"),
    buckets=(0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30),
    registry=REGISTRY,
)
_FALLBACKS_NAME, _FALLBACKS_HELP = "clearload_fallbacks", "Forecasts served by the fallback in place of a model."
_FALLBACKS = Counter(_FALLBACKS_NAME, _FALLBACKS_HELP, ("reason",), registry=REGISTRY)
_counting = ContextVar("counting_fallbacks", default=True)


def count_request(method: str, route: str, status: int, seconds: float) -> None:
    def count() -> None:
        _REQUESTS.labels(method, route, status).inc()
        _REQUEST_SECONDS.labels(method, route).observe(seconds)

    _write(count)


def count_fallback(reason: str) -> None:
    """``reason`` is an error's code, such as ``no_model`` or ``stale_load``."""
    if _counting.get():
        _write(lambda: _FALLBACKS.labels(reason if reason in FALLBACK_REASONS else "other").inc())


def collect() -> Iterator[Metric]:
    fallbacks = dict.fromkeys(FALLBACK_REASONS, 0.0)
    for metric in _FILES.read() if _FILES else REGISTRY.collect():
        if metric.name == _FALLBACKS_NAME:
            fallbacks |= {each.labels["reason"]: each.value for each in metric.samples if each.name.endswith("_total")}
        else:
            yield metric
    family = CounterMetricFamily(_FALLBACKS_NAME, _FALLBACKS_HELP, labels=["reason"])
    for reason, count in fallbacks.items():
        family.add_metric([reason], count)
    yield family


def _write(count: Callable[[], None]) -> None:
    if _FILES:
        _FILES.write(count)
    else:
        count()


@contextlib.contextmanager
def uncounted() -> Iterator[None]:
    """For forecasts that are made only to be checked, and are served to nobody."""
    token = _counting.set(False)
    try:
        yield
    finally:
        _counting.reset(token)
