"""The part of /metrics that shows alerts and their delivery."""

from collections import Counter
from collections.abc import Iterator

from prometheus_client.core import GaugeMetricFamily, Metric

from service.operations.admin.health import State
from service.operations.alerts.kinds import KINDS

MAX_NAMED_ALERTS = 5000


def alert_metrics(state: State) -> Iterator[Metric]:
    counts = Counter(alert.finding.code for alert in state.alerts)
    by_code = GaugeMetricFamily("clearload_alerts", "Open alerts.", labels=["code"])
    for code in KINDS:
        by_code.add_metric([code], counts[code])
    yield by_code
    named = GaugeMetricFamily("clearload_alert_open", "1 for each open alert.", labels=["series", "code", "severity"])
    for alert in sorted(state.alerts, key=lambda each: each.finding.severity)[:MAX_NAMED_ALERTS]:
        named.add_metric([*alert.name, alert.finding.severity], 1)
    yield named
    yield GaugeMetricFamily(
        "clearload_oldest_forecast_check_age_seconds",
        "The longest that any series has gone without a check of its forecast.",
        state.oldest_check_age,
    )


def delivery_metrics(state: State) -> Iterator[Metric]:
    messages = GaugeMetricFamily(
        "clearload_webhook_messages", "Messages that are pending, or were given up.", labels=["webhook", "status"]
    )
    ages = GaugeMetricFamily(
        "clearload_oldest_pending_message_age_seconds", "The longest wait of a message so far.", labels=["webhook"]
    )
    for (webhook, status), backlog in state.undelivered.items():
        messages.add_metric([webhook, status], backlog.count)
        if status == "pending":
            ages.add_metric([webhook], backlog.oldest_age)
    yield from (messages, ages)
    yield GaugeMetricFamily("clearload_exports_pending", "Issued forecasts not yet exported.", state.exports.count)
    yield GaugeMetricFamily(
        "clearload_oldest_pending_export_age_seconds", "The longest wait of a file so far.", state.exports.oldest_age
    )
