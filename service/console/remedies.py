"""Where the API's remedy is a route or a parameter, the same advice for someone at the console."""

import re
from collections.abc import Mapping
from typing import Protocol

_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"Train one with POST .*?/activate\.", "Train or activate one under Models."),
        (r"POST \{.*?\} to \S+ to train one\.", "Train one under Models."),
        (r"with POST /v1/series/\S+/models,", "under Models,"),
        (r"POST some to \S+", "Upload some under Data."),
        (r"GET /v1/series lists them.*", "The overview lists them."),
        (r"GET /v1/series/\S+/models lists them\.", "They are listed under Models."),
        (r", or pass as_of=latest to .*?\.", ", or pick a day that has load before it."),
        (r"The quality report lists them", "They are listed under Data"),
        (r"\bas_of\b", "the forecast origin"),
        (r"(\d{4}-\d\d-\d\d)T(\d\d:\d\d):\d\d[-+]\d\d:\d\d", r"\1 \2"),
    )
]


class Detailed(Protocol):
    @property
    def detail(self) -> str: ...


def advice(problem: Detailed | Mapping[str, str]) -> str:
    """Of an error or a warning, or its stored form."""
    text = problem["detail"] if isinstance(problem, Mapping) else problem.detail
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return text
