"""What the two kinds of upload share: their options, their documented body and their reply."""

from dataclasses import asdict
from typing import Any

from marshmallow import Schema

from forecasting.core.clock import Clock
from forecasting.ingest import ReadOptions, Upload
from service.api.rows import as_objects
from service.api.schemas.uploads import ObservationUploadSchema
from service.operations.series.observations import Rows
from service.operations.series.uploads import Receipt

PREVIEW_ROWS = 10


def read_options(query: dict[str, Any]) -> ReadOptions:
    return ReadOptions(**{**query, "filter": tuple(query.get("filter", ()))})


def request_body(example: dict[str, Any], schema: type[Schema] = ObservationUploadSchema) -> dict[str, Any]:
    """For the OpenAPI document."""
    file = {"type": "string", "format": "binary"}
    table = "".join(",".join(map(str, line)) + "\n" for line in (example, example.values()))
    return {
        "required": True,
        "description": "The format is told by the content, whatever the content type.",
        "content": {
            "text/csv": {"schema": {"type": "string"}, "example": table},
            "application/json": {"schema": schema, "example": {"observations": [example]}},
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
        body["preview"] = first_rows(receipt.upload, receipt.holder.clock)
    return body


def first_rows(upload: Upload, clock: Clock) -> list[dict[str, Any]]:
    heads = {name: found.select(slice(PREVIEW_ROWS)) for name, found in upload.readings.items()}
    return as_objects(Rows.of(clock, heads).first(PREVIEW_ROWS))
