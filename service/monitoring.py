"""Request ids, request logs and /metrics."""

import logging
import re
import secrets
import time
from collections.abc import Iterable, Iterator
from typing import Any

from flask import Flask, Response, g, request
from prometheus_client import generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector

from service import counters, logs
from service.alert_metrics import alert_metrics, delivery_metrics
from service.api.blueprint import context
from service.operations.admin import health
from service.operations.context import Context

log = logging.getLogger("service.requests")

_CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"
_METHODS = frozenset({"GET", "HEAD", "OPTIONS", "POST", "PUT", "PATCH", "DELETE"})
_POLLED = frozenset({"/healthz", "/readyz", "/metrics"})
_SOUND_ID = re.compile(r"[A-Za-z0-9._:=-]{1,100}")
_ID = "clearload.request_id"


def register(app: Flask) -> None:
    """Watches every request, and adds /metrics. It goes first, so that it also sees what other hooks refuse."""
    answer = app.wsgi_app

    def identified(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        given = environ.get("HTTP_X_REQUEST_ID", "")
        environ[_ID] = given if _SOUND_ID.fullmatch(given) else secrets.token_hex(8)
        with logs.about(request_id=environ[_ID]):
            return answer(environ, start_response)

    app.wsgi_app = identified  # type: ignore[method-assign]
    app.before_request(_begin)
    app.after_request(_record)
    app.add_url_rule("/metrics", "metrics", _metrics)


def _begin() -> None:
    g.request_id, g.started = request.environ[_ID], time.perf_counter()


def _record(reply: Response) -> Response:
    seconds, status = time.perf_counter() - g.started, reply.status_code
    method = request.method if request.method in _METHODS else "other"
    route = request.url_rule.rule if request.url_rule else "none"
    counters.count_request(method, route, status, seconds)
    reply.headers["X-Request-ID"] = g.request_id
    level = logging.ERROR if status >= 500 else logging.DEBUG if route in _POLLED and status < 400 else logging.INFO
    if log.isEnabledFor(level):
        # The query string stays out, since a client may have put a key there by mistake.
        path, milliseconds = request.path[:300], round(seconds * 1000, 1)
        fields = {"method": method, "path": path, "status": status, "duration_ms": milliseconds}
        fields |= {"address": request.remote_addr, "key": g.caller.name if "caller" in g else None}
        log.log(level, "%s %s %s in %s ms", method, path, status, milliseconds, extra={"fields": fields})
    return reply


def _metrics() -> Response:
    return Response(generate_latest(_Metrics(context())), content_type=_CONTENT_TYPE)


class _Metrics(Collector):
    def __init__(self, context: Context) -> None:
        self._context = context

    def collect(self) -> Iterator[Metric]:
        yield from counters.collect()
        # The rest is read from the database, so it covers every replica and every worker.
        state = health.state(self._context)
        yield GaugeMetricFamily("clearload_database_up", "Whether the database answered.", int(state is not None))
        if state is not None:
            yield from _job_metrics(state)
            yield from alert_metrics(state)
            yield from delivery_metrics(state)
            ages = GaugeMetricFamily(
                "clearload_newest_reading_age_seconds", "Time since the newest load reading ended.", labels=["series"]
            )
            for series_id, age in state.reading_ages.items():
                ages.add_metric([series_id], age)
            yield ages


def _job_metrics(state: health.State) -> Iterator[Metric]:
    yield GaugeMetricFamily("clearload_jobs_queued", "Jobs waiting for a worker.", state.queued)
    yield GaugeMetricFamily("clearload_jobs_running", "Jobs in the hands of a worker.", state.running)
    yield GaugeMetricFamily("clearload_oldest_queued_job_age_seconds", "The longest wait so far.", state.longest_wait)
    times = HistogramMetricFamily(
        "clearload_job_duration_seconds", "Time that finished jobs ran for.", labels=["kind", "status"]
    )
    for each in state.job_times:
        buckets = [(str(float(bound)), count) for bound, count in each.within.items()]
        times.add_metric([each.kind, each.status], [*buckets, ("+Inf", each.count)], each.seconds)
    yield times
    # Each kind is there from the start, since Prometheus sees no rise in a count that first appears at 1.
    failures = CounterMetricFamily("clearload_jobs_failed", "Jobs, and scheduled issues, that failed.", labels=["kind"])
    failed = {each.kind: each.count for each in state.job_times if each.status == "failed"}
    for kind, count in (dict.fromkeys(("training", "backtest", "issue"), 0) | failed).items():
        failures.add_metric([kind], count)
    yield failures
