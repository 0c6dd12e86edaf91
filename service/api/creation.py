"""The reply to a POST that can safely be sent twice."""

from typing import Any

from flask import request

Created = tuple[dict[str, Any], int, dict[str, str]]

LOCATION = {"Location": {"description": "Its URL.", "schema": {"type": "string"}}}
REPEATED = "The same was there already, and nothing changed."


def created(body: dict[str, Any], new: bool) -> Created:
    return body, 201 if new else 200, {"Location": f"{request.script_root}{request.path}/{body['id']}"}
