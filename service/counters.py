"""What this process counts for /metrics.

Under ``clearload serve`` each process keeps its counts in a file, and a scrape adds them up. No label takes a user's
text, so the number of time series is bounded.
"""

from prometheus_client import CollectorRegistry, Counter, Histogram

FOLDER_VARIABLE = "PROMETHEUS_MULTIPROC_DIR"
REGISTRY = CollectorRegistry()

_REQUESTS = Counter("clearload_http_requests", "Requests answered.", ("method", "route", "status"), registry=REGISTRY)
_REQUEST_SECONDS = Histogram(
    "clearload_http_request_duration_seconds",
    "Time taken to answer a request.",
    ("method", "route"),
    buckets=(0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30),
    registry=REGISTRY,
)
_FALLBACKS = Counter(
    "clearload_fallbacks", "Forecasts served by the fallback in place of a model.", ("reason",), registry=REGISTRY
)


def count_request(method: str, route: str, status: int, seconds: float) -> None:
    _REQUESTS.labels(method, route, status).inc()
    _REQUEST_SECONDS.labels(method, route).observe(seconds)


def count_fallback(reason: str) -> None:
    """``reason`` is an error's code, such as ``no_model`` or ``stale_load``."""
    _FALLBACKS.labels(reason).inc()
