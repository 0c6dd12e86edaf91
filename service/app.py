"""Builds the Flask application."""

import json
from functools import partial
from pathlib import Path

import yaml
from flask import Flask, Response, request
from flask.json.provider import DefaultJSONProvider

from service import console, monitoring
from service.api import (
    access,
    accuracy,
    adjustments,
    alerts,
    audit,
    backtests,
    bulk,
    drivers,
    events,
    forecasts,
    issued,
    jobs,
    models,
    observations,
    probes,
    problems,
    schedules,
    series,
    shared_schedules,
    stations,
    weather,
    webhooks,
)
from service.api.bodies import discard_rest
from service.api.reference import Api
from service.operations.context import Context
from service.settings import Settings

_RESOURCES = (
    series,
    observations,
    weather,
    stations,
    events,
    drivers,
    models,
    jobs,
    forecasts,
    backtests,
    schedules,
    shared_schedules,
    issued,
    bulk,
    adjustments,
    accuracy,
    alerts,
    webhooks,
    audit,
    probes,
)


class _InOrder(DefaultJSONProvider):
    sort_keys = False


def create_app(context: Context) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.json = _InOrder(app)
    app.extensions["clearload"] = context
    monitoring.register(app)
    access.register(app)
    api = Api(app)
    for resource in _RESOURCES:
        api.register_blueprint(resource.routes)
    api.describe_access(app)
    console.register(app)
    problems.register(app)
    app.after_request(_label)
    app.after_request(_hear_out)
    return app


def openapi_yaml() -> str:
    """The text of ``openapi.yaml``, which is the same under every version of Python."""
    served = create_app(Context(Settings(Path("unused")))).test_client().get("/openapi.json").text
    document = json.loads(served.replace("UNPROCESSABLE_ENTITY", "UNPROCESSABLE_CONTENT"))
    return yaml.safe_dump(document, sort_keys=False, allow_unicode=True, width=120)


def _label(reply: Response) -> Response:
    # Replies quote users' text, which a browser must never take for a page.
    reply.headers["X-Content-Type-Options"] = "nosniff"
    reply.headers["Vary"] = "Accept"
    return reply


def _hear_out(reply: Response) -> Response:
    if reply.status_code >= 400:
        reply.call_on_close(partial(discard_rest, request.environ))
    return reply
