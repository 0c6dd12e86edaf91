"""One request for many series."""

from typing import Any

from flask import Response

from service.api import access
from service.api.blueprint import Blueprint, context
from service.api.bodies import uploaded_file
from service.api.replies import json_reply
from service.api.schemas.bulk import BulkReceiptSchema, BulkUploadQuery
from service.api.uploads import read_options, request_body
from service.operations.series import bulk_uploads

routes = Blueprint("Many series", "One request for a whole network. `tag`, or a list of ids in `series`, selects them.")


@routes.post("/observations")
@access.filters_series
@routes.doc(requestBody=request_body({"timestamp": "2026-03-04T09:00:00-05:00", "north": 1184.2, "south": 731.0}))
@routes.query(BulkUploadQuery)
@routes.response(200, BulkReceiptSchema)
def upload_many(query: dict[str, Any]) -> Response:
    """Upload load and weather for many series

    With `series_column`, that column names each row's series. Without it, each column headed by a series' id is its
    load. Weather goes to each series of its row. The file is stored whole or not at all.
    """
    dry_run, series_column = query.pop("dry_run"), query.pop("series_column", None)
    with uploaded_file() as file:
        options = read_options(query)
        receipt = bulk_uploads.upload(context(), file, options, series_column, access.caller(), dry_run=dry_run)
    return json_reply(
        {
            "series": {name: vars(changes) for name, changes in receipt.changes.items()},
            "dry_run": dry_run,
            "interpretation": receipt.interpretation.to_dict(),
            "warnings": [vars(warning) for warning in receipt.warnings],
        }
    )
