"""A forecast's JSON document in the forms that are meant for programs."""

from collections.abc import Mapping
from typing import Any

from forecasting.errors import InvalidInput
from service.commands.terminal import Failure, json_text, warn


def plain_form(document: Mapping[str, Any], form: str, flags: Mapping[str, Any]) -> str:
    """JSON or CSV. CSV has no place for the warnings, so they go to standard error."""
    if form == "json":
        return json_text(document)
    from service.operations.forecasts.csv_layout import CsvLayout

    warn(document["warnings"])
    try:
        return CsvLayout.taken_from(dict(flags), form).text(document, flags["input"])
    except InvalidInput as error:
        raise Failure(error.detail, error.code) from error
