"""A forecast's JSON document in the forms that are meant for programs."""

import csv
import io
from collections.abc import Mapping
from typing import Any

from service.commands.terminal import json_text, warn


def plain_form(document: Mapping[str, Any], form: str) -> str:
    """JSON or CSV. CSV has no place for the warnings, so they go to standard error."""
    if form == "json":
        return json_text(document)
    from service.operations.forecasts.documents import forecast_table

    warn(document["warnings"])
    header, rows = forecast_table(document)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *rows])
    return text.getvalue()
