"""Webhooks and their messages."""

import json
from typing import Any

from forecasting.core.clock import HOUR, Clock
from service.api import access
from service.api.blueprint import Blueprint, context
from service.api.creation import LOCATION, REPEATED, Created, created
from service.api.replies import page
from service.api.schemas.common import PageQuery
from service.api.schemas.webhooks import (
    CreatedWebhookSchema,
    DeliveryListSchema,
    DeliveryQuery,
    DeliverySchema,
    NewWebhookSchema,
    WebhookChangeSchema,
    WebhookListSchema,
    WebhookSchema,
)
from service.operations.delivery import webhooks
from service.operations.delivery.webhooks import WebhookOverview
from service.storage.delivery.outbox import Delivery

routes = Blueprint("Webhooks", "Signed messages to your systems about issued forecasts, finished jobs and alerts.")

_UTC = Clock("UTC", HOUR)
_SHOWN = ("id", "url", "events", "tag", "series", "description", "enabled")


@routes.post("/webhooks")
@access.needs("admin")
@routes.arguments(NewWebhookSchema(), example={"url": "https://ems.example.com/hooks", "events": ["alert.opened"]})
@routes.response(201, CreatedWebhookSchema, headers=LOCATION)
@routes.alt_response(200, schema=CreatedWebhookSchema, description=REPEATED, success=True)
def create_webhook(body: dict[str, Any]) -> Created:
    """Create a webhook

    Messages are signed by the Standard Webhooks specification, with the `secret` of this reply.
    """
    overview, new = webhooks.create(context(), **body)
    document, status, headers = created({**_body(overview), "secret": overview.webhook.secret}, new)
    return document, status, {**headers, "Cache-Control": "no-store"}


@routes.get("/webhooks")
@access.needs("admin")
@routes.query(PageQuery)
@routes.response(200, WebhookListSchema)
def list_webhooks(query: dict[str, Any]) -> dict[str, Any]:
    """List webhooks, newest first"""
    found = webhooks.listed(context(), query.get("cursor"), query["limit"] + 1)
    shown, following = page(found, query["limit"], lambda overview: overview.webhook.key)
    return {"webhooks": [_body(overview) for overview in shown], "next": following}


@routes.get("/webhooks/<webhook_id>")
@access.needs("admin")
@routes.response(200, WebhookSchema)
def get_webhook(webhook_id: str) -> dict[str, Any]:
    """Show a webhook"""
    return _body(webhooks.get(context(), webhook_id))


@routes.patch("/webhooks/<webhook_id>")
@access.needs("admin")
@routes.arguments(WebhookChangeSchema(), example={"enabled": True})
@routes.response(200, WebhookSchema)
def change_webhook(body: dict[str, Any], webhook_id: str) -> dict[str, Any]:
    """Disable, enable or move a webhook"""
    return _body(webhooks.change(context(), webhook_id, **body))


@routes.delete("/webhooks/<webhook_id>")
@access.needs("admin")
@routes.response(204)
def delete_webhook(webhook_id: str) -> None:
    """Delete a webhook and its messages"""
    webhooks.delete(context(), webhook_id)


@routes.get("/webhooks/<webhook_id>/deliveries")
@access.needs("admin")
@routes.query(DeliveryQuery)
@routes.response(200, DeliveryListSchema)
def list_webhook_deliveries(query: dict[str, Any], webhook_id: str) -> dict[str, Any]:
    """List a webhook's messages, newest first"""
    found = webhooks.deliveries(context(), webhook_id, query.get("status"), query.get("cursor"), query["limit"] + 1)
    shown, following = page(found, query["limit"], lambda delivery: delivery.key)
    return {"deliveries": [_delivery(each) for each in shown], "next": following}


@routes.post("/webhooks/<webhook_id>/test")
@access.needs("admin")
@routes.response(202, DeliverySchema)
def test_webhook(webhook_id: str) -> dict[str, Any]:
    """Send a message of the type `webhook.test`"""
    return _delivery(webhooks.send_test(context(), webhook_id))


@routes.post("/webhooks/<webhook_id>/retry")
@access.needs("admin")
@routes.response(202, WebhookSchema)
def retry_webhook(webhook_id: str) -> dict[str, Any]:
    """Send the pending and the failed messages now"""
    return _body(webhooks.retry(context(), webhook_id))


def _body(overview: WebhookOverview) -> dict[str, Any]:
    shown = {name: getattr(overview.webhook, name) for name in _SHOWN}
    counts = {"pending": overview.pending, "failed": overview.failed}
    return {**shown, **counts, "created_at": _UTC.text(overview.webhook.created_at)}


def _delivery(delivery: Delivery) -> dict[str, Any]:
    return {
        **vars(delivery),
        "message": json.loads(delivery.body),
        "next_attempt_at": _UTC.text(delivery.due_at) if delivery.status == "pending" else None,
        "finished_at": None if delivery.finished_at is None else _UTC.text(delivery.finished_at),
    }
