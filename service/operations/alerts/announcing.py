"""Tells webhooks of each alert as it opens and as it closes."""

from collections.abc import Collection

from sqlalchemy import Connection

from service.operations.alerts.alerts import open_alerts
from service.operations.context import Context
from service.storage.alerts import announced
from service.storage.alerts.announced import Announced
from service.storage.database import take_turns
from service.storage.delivery import outbox
from service.storage.series import network

_BATCH = 200
"""Series in one transaction, so that no other write waits long."""


def announce_changes(context: Context) -> None:
    with context.database.read() as connection:
        changed = announced.names(connection) ^ {alert.name for alert in open_alerts(context, connection)}
    ids = sorted({series_id for series_id, _ in changed})
    for first in range(0, len(ids), _BATCH):
        with context.database.write() as connection:
            take_turns(connection, "alerts")
            _announce(context, connection, ids[first : first + _BATCH])


def _announce(context: Context, connection: Connection, ids: Collection[str]) -> None:
    """Looks again, since another worker may have come first."""
    before = {(each.series_id, each.code): each for each in announced.of_series(connection, ids)}
    alerts = {alert.name: alert for alert in open_alerts(context, connection, ids)}
    tags = network.tags_of(connection, {alert.series_key for alert in alerts.values()})
    closed = [each for name, each in before.items() if name not in alerts]
    opened = [
        Announced(*name, alert.document(), tags[alert.series_key])
        for name, alert in alerts.items()
        if name not in before
    ]
    announced.remove(connection, closed)
    announced.add(connection, opened)
    for event, changes in (("alert.closed", closed), ("alert.opened", opened)):
        for each in changes:
            outbox.publish(connection, event, each.document, context.now(), each.tags)
