"""The OpenAPI document, and the page that shows it with no help from the internet."""

from typing import Any

import flask_smorest
from apispec.ext.marshmallow import MarshmallowPlugin
from flask import Flask, redirect
from flask_swagger_ui import get_swaggerui_blueprint

from service.api import access, problems
from service.api.schemas.common import ProblemSchema

_DESCRIPTION = """\
Short-term electric load forecasting: create a series, upload its load and weather, train a model, ask for forecasts.

Times are RFC 3339, and replies use the series' zone. In a request, a bare date means local midnight. An interval is
named by its start, and ranges are half-open. A load value is the average power over its interval. Errors are
`application/problem+json`, with a stable `code`."""


class Api(flask_smorest.Api):
    ERROR_SCHEMA = ProblemSchema

    def __init__(self, app: Flask) -> None:
        app.config.update(API_TITLE="Clearload", API_VERSION="1", OPENAPI_VERSION="3.1.0", OPENAPI_URL_PREFIX="/")
        plugin = MarshmallowPlugin(schema_name_resolver=_schema_name)
        super().__init__(app, spec_kwargs={"info": {"description": _DESCRIPTION}, "marshmallow_plugin": plugin})
        # Swagger UI would otherwise send the document's address to an online validator.
        options = {"app_name": "Clearload API", "layout": "BaseLayout", "validatorUrl": None, "tryItOutEnabled": True}
        app.register_blueprint(get_swaggerui_blueprint("/docs", "/openapi.json", options))
        app.add_url_rule("/docs", "swagger_ui.show")
        app.add_url_rule("/", "home", lambda: redirect("docs"))
        for endpoint in ("home", "swagger_ui.show", "api-docs.openapi_json"):
            access.public(app.view_functions[endpoint])

    def _register_responses(self) -> None:
        content = {problems.CONTENT_TYPE: {"schema": ProblemSchema}}
        for name, description in (
            (self.DEFAULT_ERROR_RESPONSE_NAME, "Unknown name (404), at odds with the data (409) or too large (413)"),
            # Python 3.13 renamed the status, and flask-smorest refers to it by name.
            ("UNPROCESSABLE_ENTITY", "Invalid input"),
            ("UNPROCESSABLE_CONTENT", "Invalid input"),
        ):
            self.spec.components.response(name, {"description": description, "content": content}, lazy=True)


def _schema_name(schema: Any) -> str:
    return (schema if isinstance(schema, type) else type(schema)).__name__.removesuffix("Schema")
