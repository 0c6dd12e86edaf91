"""What needs attention now."""

from typing import Any

from flask import Response

from service.api import access
from service.api.blueprint import Blueprint, context
from service.api.replies import json_reply, page
from service.api.schemas.alerts import AlertListSchema, AlertQuery
from service.operations.alerts import alerts
from service.operations.series.selection import Selection

routes = Blueprint("Alerts", "What needs attention now. The console, /metrics and webhooks share this list.")


@routes.get("/alerts")
@access.filters_series
@routes.query(AlertQuery)
@routes.response(200, AlertListSchema)
def list_alerts(query: dict[str, Any]) -> Response:
    """List the open alerts, by series and code

    An alert closes by itself once its cause is gone.
    """
    series_id, _, code = query.get("cursor", "").partition("/")
    found = alerts.listed(
        context(),
        Selection(query.get("tag"), query.get("series")),
        access.caller(),
        code=query.get("code"),
        severity=query.get("severity"),
        after=(series_id, code),
        limit=query["limit"] + 1,
    )
    shown, following = page(found, query["limit"], lambda alert: "/".join(alert.name))
    return json_reply({"alerts": [alert.document() for alert in shown], "next": following})
