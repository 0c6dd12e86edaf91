"""Creating, changing and looking at webhooks."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection

from forecasting.errors import InvalidInput
from service.errors import Conflict
from service.operations.context import Context
from service.operations.delivery.receivers import require_allowed
from service.operations.delivery.signing import new_secret
from service.storage.database import take_turns
from service.storage.delivery import outbox, webhooks
from service.storage.delivery.outbox import Delivery
from service.storage.delivery.webhooks import EVENTS, Webhook

MAX_WEBHOOKS = 20


@dataclass(frozen=True)
class WebhookOverview:
    webhook: Webhook
    pending: int
    failed: int


def create(
    context: Context,
    url: str,
    events: Sequence[str] = EVENTS,
    tag: str | None = None,
    series: Sequence[str] | None = None,
    description: str | None = None,
) -> tuple[WebhookOverview, bool]:
    """Also says whether it is new. The same request again gives the same webhook, so that a lost reply does no harm."""
    require_allowed(url, context.settings.webhook_hosts)
    if tag is not None and series is not None:
        raise InvalidInput("Give tag or series, but not both.")
    wanted = {"url": url, "events": _in_order(events), "tag": tag, "series": series and sorted(set(series))}
    with context.database.write() as connection:
        take_turns(connection, "webhooks")
        others = webhooks.listed(connection, None, MAX_WEBHOOKS)
        for other in others:
            if wanted.items() <= vars(other).items():
                return _overview(connection, other), False
        if len(others) >= MAX_WEBHOOKS:
            raise InvalidInput(f"There can be {MAX_WEBHOOKS} webhooks at most. Delete one.", code="too_many_webhooks")
        made = webhooks.insert(
            connection, secret=new_secret(), description=description, created_at=context.now(), **wanted
        )
        return WebhookOverview(made, 0, 0), True


def change(context: Context, webhook_id: str, **changes: Any) -> WebhookOverview:
    """Takes ``url``, ``events``, ``description`` and ``enabled``. Messages that wait go to the new URL."""
    if "url" in changes:
        require_allowed(changes["url"], context.settings.webhook_hosts)
    if "events" in changes:
        changes["events"] = _in_order(changes["events"])
    with context.database.write() as connection:
        webhooks.update(connection, _locked(connection, webhook_id).key, outages=0, paused_until=0, **changes)
        return _overview(connection, webhooks.get(connection, webhook_id))


def get(context: Context, webhook_id: str) -> WebhookOverview:
    with context.database.read() as connection:
        return _overview(connection, webhooks.get(connection, webhook_id))


def listed(context: Context, before: int | None, limit: int) -> list[WebhookOverview]:
    with context.database.read() as connection:
        return [_overview(connection, each) for each in webhooks.listed(connection, before, limit)]


def delete(context: Context, webhook_id: str) -> None:
    with context.database.write() as connection:
        webhooks.delete(connection, webhooks.get(connection, webhook_id).key)


def deliveries(context: Context, webhook_id: str, status: str | None, before: int | None, limit: int) -> list[Delivery]:
    with context.database.read() as connection:
        return outbox.listed(connection, webhooks.get(connection, webhook_id).key, status, before, limit)


def send_test(context: Context, webhook_id: str) -> Delivery:
    with context.database.write() as connection:
        webhook = _resumed(connection, webhook_id)
        return outbox.add(connection, webhook.key, "webhook.test", {"webhook": webhook.id}, context.now())


def retry(context: Context, webhook_id: str) -> WebhookOverview:
    with context.database.write() as connection:
        outbox.retry(connection, _resumed(connection, webhook_id).key, context.now())
        return _overview(connection, webhooks.get(connection, webhook_id))


def _locked(connection: Connection, webhook_id: str) -> Webhook:
    found = webhooks.by_key(connection, webhooks.get(connection, webhook_id).key, lock=True)
    return found or webhooks.get(connection, webhook_id)


def _resumed(connection: Connection, webhook_id: str) -> Webhook:
    webhook = _locked(connection, webhook_id)
    if not webhook.enabled:
        raise Conflict('The webhook is disabled. PATCH it with {"enabled": true} first.', code="webhook_disabled")
    webhooks.update(connection, webhook.key, outages=0, paused_until=0)
    return webhook


def _in_order(events: Sequence[str]) -> list[str]:
    return [event for event in EVENTS if event in events]


def _overview(connection: Connection, webhook: Webhook) -> WebhookOverview:
    pending, failed = (outbox.undelivered(connection, webhook.key, status)[0] for status in ("pending", "failed"))
    return WebhookOverview(webhook, pending, failed)
