"""Series and their settings."""

from dataclasses import asdict
from typing import Any

from forecasting.series import SeriesSettings
from service.api import access
from service.api.blueprint import PATH_PARAMETERS, Blueprint, context
from service.api.preconditions import ETAG, etag_header, etag_of, precondition
from service.api.replies import page
from service.api.rows import spans_body
from service.api.schemas.series import SeriesListSchema, SeriesPageQuery, SeriesSchema, SeriesSettingsSchema
from service.operations.series import series
from service.operations.series.definitions import Definition
from service.operations.series.hierarchy import visible_ids
from service.operations.series.series import Overview

routes = Blueprint("Series", "A series is one metered load, with its clock, units and holidays.")

# Trying these routes out in /docs must not change or delete the demo, which the other examples name.
_OTHER_ID = {"in": "path", "name": "series_id", **PATH_PARAMETERS["series_id"], "example": "north"}


@routes.get("/series")
@access.filters_series
@routes.query(SeriesPageQuery)
@routes.response(200, SeriesListSchema)
def list_series(query: dict[str, Any]) -> dict[str, Any]:
    """List the series, by id"""
    found = series.listed(context(), query.get("cursor"), query["limit"] + 1, access.caller().series, query.get("tag"))
    shown, following = page(found, query["limit"], lambda overview: overview.series.id)
    return {"series": [_body(overview) for overview in shown], "next": following}


@routes.put("/series/<series_id>")
@routes.doc(parameters=[_OTHER_ID])
@routes.arguments(SeriesSettingsSchema(), example={"timezone": "America/New_York", "country": "US"})
@routes.response(200, SeriesSchema, description="Updated", headers=ETAG)
@routes.alt_response(201, schema=SeriesSchema, success=True, headers=ETAG)
@routes.conditional
def put_series(body: dict[str, Any], series_id: str) -> tuple[dict[str, Any], int, dict[str, str]]:
    """Create or update a series

    A setting that is left out takes its default. A change that would alter the meaning of stored data is a 409.
    """
    overview, created = series.put(context(), series_id, definition_of(body), access.caller(), precondition(_etag))
    return _body(overview), 201 if created else 200, etag_header(_etag(overview))


@routes.get("/series/<series_id>")
@routes.response(200, SeriesSchema, headers=ETAG)
def get_series(series_id: str) -> tuple[dict[str, Any], dict[str, str]]:
    """Show a series' settings, data span and active models"""
    overview = series.get(context(), series_id)
    return _body(overview), etag_header(_etag(overview))


@routes.delete("/series/<series_id>")
@access.needs("admin")
@routes.doc(parameters=[_OTHER_ID])
@routes.response(204)
@routes.conditional
def delete_series(series_id: str) -> None:
    """Delete a series with its data, models and backtests, and cancel its jobs

    While a total names it in `members`, this is a 409 that lists those totals. It drops out of any `like`.
    """
    series.delete(context(), series_id, access.caller(), precondition(_etag))


def definition_of(body: dict[str, Any]) -> Definition:
    """From what ``SeriesSettingsSchema`` loaded."""
    outer = {name: value for name, value in body.items() if name in Definition.__annotations__}
    return Definition(SeriesSettings(**{name: value for name, value in body.items() if name not in outer}), **outer)


def _etag(overview: Overview) -> str:
    return etag_of(_body(overview), SeriesSettingsSchema().fields)


def _body(overview: Overview) -> dict[str, Any]:
    found, text = overview.series, overview.series.clock.text
    return {
        "id": found.id,
        "description": found.description,
        **asdict(found.settings),
        "created_at": text(found.created_at),
        "stations": [station.id for station in overview.stations],
        "members": visible_ids(overview.members, access.caller()),
        "like": visible_ids(overview.like, access.caller()),
        "tags": overview.tags,
        "capacity": found.capacity,
        "data": spans_body(found.clock, overview.spans),
        "active_models": overview.active_models,
    }
