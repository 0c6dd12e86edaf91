"""Holds every request to its route's rule before the view sees it, and has writes audited."""

from urllib.parse import quote

from flask import Flask, current_app, g, request

from service.api.access.identity import KEYRING, identify
from service.api.access.rules import SAFE_METHODS, Rule, rule_of
from service.api.blueprint import context
from service.errors import Forbidden
from service.operations.access import audit, owners
from service.operations.access.callers import Caller
from service.operations.access.keyring import Keyring
from service.storage.access.audit import Entry
from service.storage.ids import is_id

_OWNERS = {"model_id": owners.of_model, "job_id": owners.of_job, "backtest_id": owners.of_backtest}


def register(app: Flask) -> None:
    app.extensions[KEYRING] = Keyring(app.extensions["clearload"])
    audit.watch(app.extensions["clearload"])
    app.before_request(_guard)
    app.teardown_request(lambda _: audit.expect(None))


def caller() -> Caller:
    """Of the request in hand, on any route that is not public."""
    found: Caller = g.caller
    return found


def _guard() -> None:
    # With no route, the reply is a 404, a 405 or a redirect, which tell no more than /docs does.
    if request.endpoint is None:
        return
    rule = rule_of(current_app.view_functions[request.endpoint])
    if rule.public:
        return
    who = g.caller = identify()
    role = rule.role_for(request.method)
    g.writes = request.method not in SAFE_METHODS and role != "read"
    if g.writes:
        _admit_write(who, rule, role)
    else:
        _admit(who, rule, role, [] if who.series is None else _series_named())


def _admit_write(who: Caller, rule: Rule, role: str) -> None:
    named = _series_named()
    entry = Entry(
        time=context().now(),
        key_name=who.name,
        action=str(request.endpoint).rpartition(".")[2],
        target=_target(),
        series_id=next(filter(is_id, named), None),
        address=request.remote_addr,
        request_id=g.get("request_id"),
    )
    try:
        _admit(who, rule, role, named)
    except Forbidden:
        audit.record_refusal(context(), entry)
        raise
    audit.expect(entry)


def _admit(who: Caller, rule: Rule, role: str, named: list[str]) -> None:
    who.require_role(role)
    for series_id in named:
        who.require_series(series_id)
    if not named and not rule.filters_series:
        who.require_series(None)


def _target() -> str:
    """Percent-encoded, so that it is one line of ASCII whatever was sent."""
    query = quote(request.query_string, safe="%&+,/:=")
    return f"{request.method} {quote(request.path, safe='+/:')}{'?' if query else ''}{query}"[:1000]


def _series_named() -> list[str]:
    """The series that the path names, itself or through something that it owns."""
    path = request.view_args or {}
    owned = [owner(context(), path[name]) for name, owner in _OWNERS.items() if name in path]
    return [path["series_id"], *owned] if "series_id" in path else owned
