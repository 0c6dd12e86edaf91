"""What the two kinds of upload share: their options, their documented body and their reply."""

from dataclasses import asdict
from typing import Any

from forecasting.ingest import ReadOptions
from service.api.rows import as_objects
from service.operations.series.observations import Rows
from service.operations.series.uploads import Receipt

PREVIEW_ROWS = 10


def read_options(query: dict[str, Any]) -> ReadOptions:
    return ReadOptions(**{**query, "filter": tuple(query.get("filter", ()))})


def request_body(example: dict[str, Any]) -> dict[str, Any]:
    """For the OpenAPI document."""
    file = {"type": "string", "format": "binary"}
    table = "".join(",".join(map(str, line)) + "\n" for line in (example, example.values()))
    return {
        "required": True,
        "description": "The format is told by the content, whatever the content type.",
        "content": {
            "text/csv": {"schema": {"type": "string"}, "example": table},
            "application/json": {"schema": {"type": "object"}, "example": {"observations": [example]}},
            "application/octet-stream": {"schema": file},
            "multipart/form-data": {"schema": {"type": "object", "properties": {"file": file}, "required": ["file"]}},
        },
    }


def receipt_body(receipt: Receipt, dry_run: bool) -> dict[str, Any]:
    body = {
        **asdict(receipt.stored.changes),
        "dry_run": dry_run,
        "interpretation": receipt.upload.interpretation.to_dict(),
        "warnings": [asdict(warning) for warning in (*receipt.upload.warnings, *receipt.stored.warnings)],
    }
    if dry_run:
        heads = {name: found.select(slice(PREVIEW_ROWS)) for name, found in receipt.upload.readings.items()}
        body["preview"] = as_objects(Rows.of(receipt.holder.clock, heads).first(PREVIEW_ROWS))
    return body
