"""JSON that any parser reads: compact, and never with NaN."""

import json
from collections.abc import Mapping
from typing import Any


def dumps(value: Any) -> str:
    """A number that is not finite becomes null."""
    try:
        return _encoder.encode(value)
    except ValueError:
        return _encoder.encode(json.loads(json.dumps(value, default=_plain), parse_constant=lambda _: None))


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"{type(value).__name__} has no JSON form")


_encoder = json.JSONEncoder(allow_nan=False, separators=(",", ":"), default=_plain)
