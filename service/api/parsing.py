"""Reads queries and JSON bodies. Whatever is not understood is refused, never ignored."""

import json
import math
from collections import Counter
from collections.abc import Iterator
from typing import Any, NoReturn

from flask import Request
from marshmallow import RAISE, Schema, ValidationError, fields
from webargs.flaskparser import FlaskParser

from forecasting.errors import InvalidInput
from service.api.bodies import read_body

MAX_JSON_BYTES = 2**20
_MAX_FAULTS = 10


class InvalidRequest(InvalidInput):
    code = "invalid_request"

    def __init__(self, detail: str, errors: dict[str, str]) -> None:
        super().__init__(detail)
        self.errors = errors


class StrictParser(FlaskParser):
    def __init__(self) -> None:
        super().__init__(unknown=RAISE)

    def load_json(self, req: Request, schema: Schema) -> Any:
        """Whatever its content type, since ``curl -d`` sends the wrong one. No body is an empty object."""
        body = read_body(getattr(schema, "max_bytes", MAX_JSON_BYTES))
        try:
            parsed = _parse(body) if body.strip() else {}
        except InvalidInput:
            raise
        except json.JSONDecodeError as error:
            detail = f"The body is not JSON: {error.msg} at line {error.lineno}, column {error.colno}."
            raise InvalidInput(detail, code="invalid_json") from error
        except (ValueError, RecursionError) as error:
            detail = "The body is not UTF-8 JSON, nests too deeply, or holds a number of thousands of digits."
            raise InvalidInput(detail, code="invalid_json") from error
        if not isinstance(parsed, dict):
            raise InvalidInput("The body must be a JSON object, such as {}.", code="invalid_json")
        return parsed

    def load_querystring(self, req: Request, schema: Schema) -> Any:
        for name, values in req.args.lists():
            if len(values) > 1 and name in schema.fields and not isinstance(schema.fields[name], fields.List):
                raise InvalidRequest(f"{name} is given {len(values)} times. Give it once.", {name: "Given twice."})
        return super().load_querystring(req, schema)

    def handle_error(self, error: ValidationError, req: Request, schema: Schema, **_: Any) -> NoReturn:
        ((location, messages),) = error.normalized_messages().items()
        faults = dict(list(_flatten(messages))[:_MAX_FAULTS])
        known = [name for name in faults if name.partition(".")[0] in schema.fields]
        detail = [f"{name}: {faults[name]}" for name in known]
        if unknown := [repr(name) for name in faults if name not in known]:
            noun = "parameter" if location == "query" else "field"
            detail.append(f"Unknown {noun} {', '.join(unknown)}. This route takes {', '.join(schema.fields)}.")
        raise InvalidRequest(" ".join(detail), faults)


def described(messages: Any) -> str:
    """What marshmallow found wrong, in one line."""
    return " ".join(f"{name}: {fault}" for name, fault in list(_flatten(messages))[:_MAX_FAULTS])


def _parse(body: bytes) -> Any:
    return json.loads(body, parse_float=_finite, parse_constant=_finite, object_pairs_hook=_distinct)


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise InvalidInput(f"{text[:40]} is not a finite number. Write a number, or null.", code="invalid_json")
    return number


def _distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        ((name, _),) = Counter(name for name, _ in pairs).most_common(1)
        raise InvalidInput(f"The body gives {name[:40]!r} twice. Give it once.", code="invalid_json")
    return found


def _flatten(messages: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[str, str]]:
    if isinstance(messages, dict):
        for name, inner in messages.items():
            yield from _flatten(inner, (*path, str(name)[:40]))
    else:
        yield ".".join(path), " ".join(messages)
