"""The messages of webhooks. Each is stored in the transaction of its event, so a crash cannot part the two.

A sender claims a message by moving its ``due_at`` on. If the sender dies, the message simply falls due again.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import ColumnElement, Connection, exists, func, select

from forecasting.core.clock import DAY
from service import plain_json
from service.storage import records
from service.storage.delivery import webhooks
from service.storage.ids import new_id
from service.storage.schema import alert_tables
from service.storage.schema.alert_tables import webhook_deliveries as deliveries
from service.storage.series import network
from service.storage.series import series as stored

STATUSES = ("pending", "delivered", "failed")
RETRY_DAYS = 3
"""About as long as the schedule that the Standard Webhooks specification suggests, and enough for a weekend."""

_PENDING = deliveries.c.status == "pending"


@dataclass(frozen=True)
class Delivery:
    key: int
    id: str
    webhook_key: int
    body: str
    status: str
    attempts: int
    error: Mapping[str, str] | None
    """Of the last attempt."""
    created_at: int
    due_at: int
    expires_at: int
    finished_at: int | None


def publish(
    connection: Connection, event: str, data: Mapping[str, Any], now: int, tags: Collection[str] | None = None
) -> None:
    """Stores a message for each webhook that wants it. ``data`` names its series, whose ``tags`` are looked up."""
    for webhook in webhooks.subscribed(connection, event):
        if webhook.tag is not None and tags is None:
            series = stored.find(connection, data["series"])
            tags = network.tags_of(connection, [series.key])[series.key] if series else ()
        if webhook.tag in (None, *(tags or ())) and (webhook.series is None or data["series"] in webhook.series):
            add(connection, webhook.key, event, data, now)


def add(connection: Connection, webhook: int, event: str, data: Mapping[str, Any], now: int) -> Delivery:
    body = plain_json.dumps({"type": event, "timestamp": datetime.fromtimestamp(now, UTC).isoformat(), "data": data})
    values = {"id": f"msg_{new_id()}", "webhook_key": webhook, "body": body, "attempts": 0, "created_at": now}
    return Delivery(**records.insert(connection, deliveries, **values, **_waiting(now)))


def listed(connection: Connection, webhook: int, status: str | None, before: int | None, limit: int) -> list[Delivery]:
    conditions = [deliveries.c.webhook_key == webhook, *([deliveries.c.status == status] if status else [])]
    return [Delivery(**row) for row in records.newest_first(connection, deliveries, before, limit, *conditions)]


def undelivered(connection: Connection, webhook: int, status: str) -> tuple[int, int | None]:
    """How many are ``pending`` or ``failed``, and when the oldest was stored."""
    query = select(func.count(), func.min(deliveries.c.created_at))
    count, oldest = connection.execute(
        query.where(deliveries.c.webhook_key == webhook, deliveries.c.status == status)
    ).one()
    return count, oldest


def webhooks_due(connection: Connection, now: int) -> list[int]:
    """The keys of the webhooks that have something to send now."""
    hooks = alert_tables.webhooks.c
    waiting = exists().where(deliveries.c.webhook_key == hooks.key, _PENDING, deliveries.c.due_at <= now)
    return list(connection.scalars(select(hooks.key).where(hooks.enabled, hooks.paused_until <= now, waiting)))


def claim(connection: Connection, webhook: int, now: int, lease_until: int) -> Delivery | None:
    """The message that has been due for longest, of those that no other sender holds."""
    due = select(deliveries.c.key).where(deliveries.c.webhook_key == webhook, _PENDING, deliveries.c.due_at <= now)
    key = connection.scalar(
        due.order_by(deliveries.c.due_at, deliveries.c.key).limit(1).with_for_update(skip_locked=True)
    )
    if key is None:
        return None
    claimed = deliveries.update().where(deliveries.c.key == key)
    claimed = claimed.values(due_at=lease_until, attempts=deliveries.c.attempts + 1)
    return Delivery(**connection.execute(claimed.returning(deliveries)).mappings().one())


def delivered(connection: Connection, delivery: Delivery, now: int) -> None:
    _update(connection, deliveries.c.key == delivery.key, status="delivered", error=None, finished_at=now)


def postpone(connection: Connection, delivery: Delivery, error: Mapping[str, str], due_at: int) -> None:
    _update(connection, (deliveries.c.key == delivery.key) & _PENDING, error=error, due_at=due_at)


def give_up_expired(connection: Connection, webhook: int, error: Mapping[str, str], now: int) -> int:
    expired = (deliveries.c.webhook_key == webhook) & _PENDING & (deliveries.c.expires_at <= now)
    return _update(connection, expired, status="failed", error=error, finished_at=now)


def retry(connection: Connection, webhook: int, now: int) -> int:
    """Makes all that has not been delivered due now, and counts it."""
    which = (deliveries.c.webhook_key == webhook) & deliveries.c.status.in_(("pending", "failed"))
    return _update(connection, which, finished_at=None, **_waiting(now))


def _waiting(now: int) -> dict[str, Any]:
    return {"status": "pending", "due_at": now, "expires_at": now + RETRY_DAYS * DAY}


def _update(connection: Connection, which: ColumnElement[bool], **values: Any) -> int:
    return connection.execute(deliveries.update().where(which).values(values)).rowcount
