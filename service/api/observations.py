"""Measured load and weather."""

from dataclasses import asdict
from typing import Any

from flask import Response

from service.api import access
from service.api.blueprint import Blueprint, context
from service.api.bodies import uploaded_file
from service.api.replies import json_reply, page, same_url, wanted_format
from service.api.rows import as_csv, as_objects
from service.api.schemas.observations import (
    DeletedSchema,
    DeleteQuery,
    ObservationListSchema,
    ObservationQuery,
    QualityQuery,
    QualitySchema,
)
from service.api.schemas.uploads import ObservationReceiptSchema, ObservationUploadQuery, PreviewQuery, PreviewSchema
from service.api.uploads import first_rows, read_options, receipt_body, request_body
from service.operations.holders import HolderId
from service.operations.series import observations, previews, uploads
from service.storage.holders import SERIES

routes = Blueprint("Observations", "Measured load and weather. Stored values are never altered by cleaning.")

_JSON_PAGE = 10_000


@routes.post("/series/<series_id>/observations")
@routes.doc(requestBody=request_body({"timestamp": "2026-03-04T09:00:00-05:00", "load": 1184.2, "temperature": 3.5}))
@routes.query(ObservationUploadQuery)
@routes.response(200, ObservationReceiptSchema)
def upload_observations(query: dict[str, Any], series_id: str) -> dict[str, Any]:
    """Upload load and weather

    An upload is stored whole or not at all, and sending it twice is harmless. It merges by timestamp and variable,
    and an empty cell erases nothing. Weather that lies in the future is kept as a weather forecast issued now.
    """
    return upload_reply(query, HolderId(SERIES, series_id))


@routes.post("/previews")
@access.filters_series
@routes.doc(requestBody=request_body({"timestamp": "2026-03-04T09:00:00-05:00", "load": 1184.2, "temperature": 3.5}))
@routes.query(PreviewQuery)
@routes.response(200, PreviewSchema)
def preview_file(query: dict[str, Any]) -> dict[str, Any]:
    """Read a file before its series exists

    Nothing is stored. The reply shows how the file is read, and the settings under which a series would keep its
    resolution and its units.
    """
    timezone = query.pop("series_timezone")
    with uploaded_file() as file:
        found = previews.preview(file, timezone, read_options(query))
    return {
        "settings": asdict(found.settings),
        "interpretation": found.upload.interpretation.to_dict(),
        "warnings": [asdict(warning) for warning in found.upload.warnings],
        "preview": first_rows(found.upload, found.settings.clock),
    }


@routes.get("/series/<series_id>/observations")
@routes.query(ObservationQuery)
@routes.response(200, ObservationListSchema)
@routes.also_as("text/csv", "timestamp,load,temperature\n2026-03-04T09:00:00-05:00,1184.2,3.5\n")
def list_observations(query: dict[str, Any], series_id: str) -> Response:
    """Read observations back, before any cleaning

    Finer readings are averaged into the series' intervals. CSV is paged only if `limit` is given, by a `Link` header.
    """
    return list_reply(query, HolderId(SERIES, series_id))


@routes.delete("/series/<series_id>/observations")
@routes.query(DeleteQuery)
@routes.response(200, DeletedSchema)
def delete_observations(query: dict[str, Any], series_id: str) -> dict[str, Any]:
    """Delete the readings that start in a period"""
    return delete_reply(query, HolderId(SERIES, series_id))


@routes.get("/series/<series_id>/quality")
@routes.query(QualityQuery)
@routes.response(200, QualitySchema)
def get_quality(query: dict[str, Any], series_id: str) -> dict[str, Any]:
    """List the readings that cleaning sets aside, and the gaps, with the reason for each"""
    series, flags = observations.flags(context(), series_id, query.get("start"), query.get("end"))
    skipped, limit, text = query.get("cursor", 0), query["limit"], series.clock.text
    shown, following = page(flags[skipped:], limit, lambda _: skipped + limit)
    listed = [{**asdict(flag), "start": text(flag.start), "end": text(flag.end)} for flag in shown]
    return {"flags": listed, "total": len(flags), "next": following}


def upload_reply(query: dict[str, Any], which: HolderId) -> dict[str, Any]:
    dry_run = query.pop("dry_run")
    with uploaded_file() as file:
        receipt = uploads.upload_observations(context(), which, file, read_options(query), dry_run)
    body = receipt_body(receipt, dry_run)
    if run := receipt.stored.weather_run:
        body["weather_forecast"] = {"issued_at": receipt.holder.clock.text(run.issued_at), **asdict(run.changes)}
    return body


def list_reply(query: dict[str, Any], which: HolderId) -> Response:
    form = wanted_format(query.get("format"), "csv")
    limit = query.get("limit", _JSON_PAGE if form == "json" else None)
    rows = observations.read(context(), which, query.get("start"), query.get("end"), limit and limit + 1)
    following = None
    if limit and len(rows.times) > limit:
        following = same_url(start=rows.clock.text(rows.times[limit]), **({"format": form} if form == "csv" else {}))
    if form == "json":
        return json_reply({"observations": as_objects(rows.first(limit)), "next": following})
    reply = as_csv(rows.first(limit))
    if following:
        reply.headers["Link"] = f'<{following}>; rel="next"'
    return reply


def delete_reply(query: dict[str, Any], which: HolderId) -> dict[str, Any]:
    variables = query.get("variable")
    return {"deleted": observations.delete(context(), which, query["start"], query["end"], variables)}
