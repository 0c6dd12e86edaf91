"""Sending the outbox. A message is marked as delivered only after its receiver has said so, and so may arrive twice."""

import logging
import threading

from sqlalchemy import Connection

from service.operations.context import Context
from service.operations.delivery.backoff import wait_after
from service.operations.delivery.receivers import TIMEOUT_SECONDS, Failure, Receiver
from service.operations.delivery.signing import signed_headers
from service.storage.delivery import outbox, webhooks
from service.storage.delivery.outbox import Delivery
from service.storage.delivery.webhooks import Webhook

log = logging.getLogger(__name__)

_LONGEST_PAUSE = 300
"""A receiver that is down gets one message at a time, this many seconds apart at most."""


def due(context: Context) -> list[int]:
    """The keys of the webhooks that have something to send."""
    with context.database.read() as connection:
        return outbox.webhooks_due(connection, context.now())


def send_due(context: Context, webhook_key: int, stop: threading.Event) -> None:
    """Sends one webhook's messages, the oldest first, until none is due or the receiver is down."""
    with context.database.read() as connection:
        webhook = webhooks.by_key(connection, webhook_key)
    if webhook is None:
        return
    with Receiver(webhook.url, context.settings.webhook_hosts) as receiver:
        while not stop.is_set() and (delivery := _claim(context, webhook)):
            body = delivery.body.encode()
            failure = receiver.post(body, signed_headers(webhook.secret, delivery.id, context.now(), body))
            with context.database.write() as connection:
                _record(connection, delivery, failure, context.now())


def _claim(context: Context, webhook: Webhook) -> Delivery | None:
    with context.database.write() as connection:
        current, now = webhooks.by_key(connection, webhook.key), context.now()
        if current is None or not current.enabled or current.paused_until > now or current.url != webhook.url:
            return None
        return outbox.claim(connection, webhook.key, now, now + TIMEOUT_SECONDS + context.settings.lease_seconds)


def _record(connection: Connection, delivery: Delivery, failure: Failure | None, now: int) -> None:
    # The webhook's row comes before its messages', as when it is deleted, so that the two cannot deadlock.
    webhook = webhooks.by_key(connection, delivery.webhook_key, lock=True)
    if webhook is None:
        return
    if failure and failure.down:
        pause = max(wait_after(webhook.outages + 1, _LONGEST_PAUSE), failure.wait)
        webhooks.update(connection, webhook.key, outages=webhook.outages + 1, paused_until=now + pause)
    elif webhook.outages:
        webhooks.update(connection, webhook.key, outages=0)
    if failure is None:
        outbox.delivered(connection, delivery, now)
        return
    if failure.code == "receiver_gone":
        webhooks.update(connection, webhook.key, enabled=False)
    error = {"code": failure.code, "detail": failure.detail}
    outbox.postpone(connection, delivery, error, now + max(wait_after(delivery.attempts), failure.wait))
    log.warning(
        "Webhook %s did not take %s on attempt %s: %s", webhook.id, delivery.id, delivery.attempts, failure.detail
    )
    if expired := outbox.give_up_expired(connection, webhook.key, error, now):
        log.error("Webhook %s gave up %s of its messages after %s days", webhook.id, expired, outbox.RETRY_DAYS)
