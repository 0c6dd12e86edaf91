"""The webhooks' rows."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Connection, select

from service.storage import records
from service.storage.ids import new_id
from service.storage.schema.alert_tables import webhooks

EVENTS = ("forecast.issued", "job.finished", "alert.opened", "alert.closed")

# The lock keeps a webhook from being deleted before its message is stored, which would undo the event too.
_ENABLED = (
    select(webhooks).where(webhooks.c.enabled).order_by(webhooks.c.key).with_for_update(read=True, key_share=True)
)


@dataclass(frozen=True)
class Webhook:
    key: int
    id: str
    url: str = field(repr=False)
    """Its path may hold a token, so no log shows it."""
    secret: str = field(repr=False)
    events: Sequence[str]
    tag: str | None
    series: Sequence[str] | None
    description: str | None
    enabled: bool
    outages: int
    """How many attempts in a row found the receiver down."""
    paused_until: int
    created_at: int


def get(connection: Connection, webhook_id: str) -> Webhook:
    return Webhook(**records.by_id(connection, webhooks, "webhook", webhook_id, "GET /v1/webhooks lists them."))


def by_key(connection: Connection, key: int, *, lock: bool = False) -> Webhook | None:
    """The lock holds up no event, since those only keep the row from being deleted."""
    query = select(webhooks).where(webhooks.c.key == key)
    row = connection.execute(query.with_for_update(key_share=True) if lock else query).mappings().first()
    return None if row is None else Webhook(**row)


def listed(connection: Connection, before: int | None, limit: int) -> list[Webhook]:
    return [Webhook(**row) for row in records.newest_first(connection, webhooks, before, limit)]


def subscribed(connection: Connection, event: str) -> list[Webhook]:
    """For a write transaction."""
    return [Webhook(**row) for row in connection.execute(_ENABLED).mappings() if event in row["events"]]


def insert(connection: Connection, **values: Any) -> Webhook:
    return Webhook(
        **records.insert(connection, webhooks, id=new_id(), enabled=True, outages=0, paused_until=0, **values)
    )


def update(connection: Connection, key: int, **values: Any) -> None:
    connection.execute(webhooks.update().where(webhooks.c.key == key).values(values))


def delete(connection: Connection, key: int) -> None:
    connection.execute(webhooks.delete().where(webhooks.c.key == key))
