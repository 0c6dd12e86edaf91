"""The OpenAPI document, and the page that shows it with no help from the internet."""

from typing import Any

import flask_smorest
from apispec.ext.marshmallow import MarshmallowPlugin
from flask import Flask, redirect
from flask_swagger_ui import get_swaggerui_blueprint

from service.api import access, problems
from service.api.access.rules import rule_of
from service.api.schemas.common import ProblemSchema

_DESCRIPTION = """\
Short-term electric load forecasting: create a series, upload its load and weather, train a model, ask for forecasts.

Times are RFC 3339, and replies use the series' zone. In a request, a bare date means local midnight. An interval is
named by its start, and ranges are half-open. A load value is the average power over its interval. Errors are
`application/problem+json`, with a stable `code`."""

_KEY = {
    "type": "http",
    "scheme": "bearer",
    "description": "From `clearload keys create`, or CLEARLOAD_ADMIN_KEY. A service that never had a key needs none.",
}
_RETRY_AFTER = {"Retry-After": {"description": "Seconds to wait.", "schema": {"type": "integer"}}}
_REFUSALS = {
    "DEFAULT_ERROR": "Unknown name (404), at odds with the data (409), too large (413), or the disk is full (507)",
    "UNAUTHORIZED": "No valid key",
    "FORBIDDEN": "Beyond the key's role or series, or sent by another site's page",
    "PRECONDITION_FAILED": "If-Match or If-None-Match does not hold",
    # Python 3.13 renamed the status, and flask-smorest refers to it by name.
    "UNPROCESSABLE_ENTITY": "Invalid input",
    "UNPROCESSABLE_CONTENT": "Invalid input",
    "TOO_MANY_REQUESTS": "The job queue is full",
    "SERVICE_UNAVAILABLE": "The database or the artifact store is unreachable",
}


class Api(flask_smorest.Api):
    ERROR_SCHEMA = ProblemSchema

    def __init__(self, app: Flask) -> None:
        app.config.update(API_TITLE="Clearload", API_VERSION="1", OPENAPI_VERSION="3.1.0", OPENAPI_URL_PREFIX="/")
        plugin = MarshmallowPlugin(schema_name_resolver=_schema_name)
        super().__init__(app, spec_kwargs={"info": {"description": _DESCRIPTION}, "marshmallow_plugin": plugin})
        self.spec.components.security_scheme("key", _KEY)
        # Swagger UI would otherwise send the document's address to an online validator.
        options = {"app_name": "Clearload API", "layout": "BaseLayout", "validatorUrl": None, "tryItOutEnabled": True}
        app.register_blueprint(get_swaggerui_blueprint("/docs", "/openapi.json", options))
        app.add_url_rule("/docs", "swagger_ui.show")
        app.add_url_rule("/", "home", lambda: redirect("console/"))
        for endpoint in ("home", "swagger_ui.show", "api-docs.openapi_json"):
            access.public(app.view_functions[endpoint])

    def describe_access(self, app: Flask) -> None:
        """Documents each route's rule, from the very rule that guards it. For when all routes are registered."""
        for methods in self.spec.to_dict()["paths"].values():
            for method, operation in methods.items():
                if method == "parameters":
                    continue
                rule = rule_of(app.view_functions[f"{operation['tags'][0]}.{operation['operationId']}"])
                if rule.public:
                    operation["security"] = []
                    continue
                role, replies = rule.role_for(method.upper()), operation["responses"]
                operation["security"] = [{"key": [role]}]
                operation["description"] = f"{operation.get('description', '')}\n\nRole: `{role}`.".strip()
                refusals = {"401": "UNAUTHORIZED", "403": "FORBIDDEN", "503": "SERVICE_UNAVAILABLE"}
                for status, name in (refusals | ({"429": "TOO_MANY_REQUESTS"} if "202" in replies else {})).items():
                    replies[status] = self.spec.components.get_ref("response", name)
                operation["responses"] = dict(sorted(replies.items()))

    def _register_responses(self) -> None:
        for name, description in _REFUSALS.items():
            reply = {"description": description, "content": {problems.CONTENT_TYPE: {"schema": ProblemSchema}}}
            if name in ("TOO_MANY_REQUESTS", "SERVICE_UNAVAILABLE"):
                reply["headers"] = _RETRY_AFTER
            self.spec.components.response(name, reply, lazy=name.startswith("UNPROCESSABLE"))


def _schema_name(schema: Any) -> str:
    return (schema if isinstance(schema, type) else type(schema)).__name__.removesuffix("Schema")
