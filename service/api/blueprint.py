"""The blueprint that every resource uses: strict about its input, and documented alike."""

from collections.abc import Callable
from typing import Any, cast

import flask_smorest
from flask import current_app, request

from forecasting.errors import InvalidInput
from service.api import preconditions
from service.api.parsing import StrictParser
from service.operations.context import Context
from service.storage.ids import PATTERN

View = Callable[..., Any]

PATH_PARAMETERS = {
    "series_id": {"schema": {"type": "string", "pattern": f"^{PATTERN}$"}, "example": "synthetic-demo"},
    "station_id": {"schema": {"type": "string", "pattern": f"^{PATTERN}$"}, "example": "albany"},
    "issued_at": {"schema": {"type": "string"}, "example": "2026-03-04T06:00:00Z"},
}


def context() -> Context:
    found: Context = current_app.extensions["clearload"]
    return found


class Blueprint(flask_smorest.Blueprint):
    ARGUMENTS_PARSER = StrictParser()

    def __init__(self, name: str, description: str, url_prefix: str | None = "/v1") -> None:
        super().__init__(name, __name__, url_prefix=url_prefix, description=description)
        self.before_request(_refuse_unexpected_input)
        self.before_request(preconditions.check_untagged_write)
        self.after_request(preconditions.check_read)

    def query(self, schema: Any) -> Callable[[View], View]:
        """Passes the parsed query string to the view."""

        def decorate(view: View) -> View:
            parsing = self.arguments(schema(), location="query")(view)
            parsing.takes_query = True
            return parsing

        return decorate

    def conditional(self, view: View) -> View:
        """Marks a write whose view passes the request's ``precondition`` to its operation."""
        documented = self.alt_response(412, "PRECONDITION_FAILED")(view)
        documented.takes_preconditions = True
        return cast(View, documented)

    def also_as(self, content_type: str, example: str) -> Callable[[View], View]:
        """Documents a form of the reply other than JSON."""
        return self.alt_response(200, schema={"type": "string"}, content_type=content_type, example=example)

    def route(self, rule: str, **options: Any) -> Callable[[View], View]:
        parameters = [
            {"in": "path", "name": name, **doc} for name, doc in PATH_PARAMETERS.items() if f"<{name}>" in rule
        ]
        register = super().route(rule, parameters=[*parameters, *options.pop("parameters", ())], **options)
        return lambda view: register(self.doc(operationId=view.__name__)(view))


def _refuse_unexpected_input() -> None:
    # Some clients send {} with every request.
    if request.method in ("GET", "DELETE") and (request.content_length or 0) > len("{}"):
        raise InvalidInput(
            f"{request.method} takes no body. Put its parameters in the query string.", code="invalid_request"
        )
    if request.args and not hasattr(current_app.view_functions[str(request.endpoint)], "takes_query"):
        raise InvalidInput(
            f"{next(iter(request.args))[:40]!r} is unknown: this route takes no query parameters.",
            code="invalid_request",
        )
