"""Who changed what."""

from typing import Any

from forecasting.core.clock import HOUR, Clock
from service.api import access
from service.api.blueprint import Blueprint, context
from service.api.replies import page
from service.api.schemas.audit import AuditListSchema, AuditQuery
from service.operations.access import audit
from service.operations.periods import period
from service.storage.access.audit import Entry, Filter

routes = Blueprint("Audit", "Every write, and every write that a key was not allowed, with the key's name.")

_UTC = Clock("UTC", HOUR)


@routes.get("/audit")
@access.needs("admin")
@routes.query(AuditQuery)
@routes.response(200, AuditListSchema)
def list_audit_entries(query: dict[str, Any]) -> dict[str, Any]:
    """List the audit log, newest first"""
    start, end = period(_UTC, query.get("start"), query.get("end"))
    which = Filter(start, end, query.get("key"), query.get("series"), query.get("outcome"))
    found = audit.listed(context(), which, query.get("cursor"), query["limit"] + 1)
    shown, following = page(found, query["limit"], lambda placed: placed[0])
    return {"entries": [_body(entry) for _, entry in shown], "next": following}


def _body(entry: Entry) -> dict[str, Any]:
    return {**vars(entry), "time": _UTC.text(entry.time), "key": entry.key_name, "series": entry.series_id}
