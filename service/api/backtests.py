"""Backtests."""

from typing import Any

from flask import Response, url_for

from forecasting.evaluation.export import COLUMNS
from forecasting.evaluation.plan import Plan
from service.api.blueprint import Blueprint, context
from service.api.jobs import LOCATION, Accepted, accepted
from service.api.replies import page, text_reply
from service.api.schemas.backtests import BacktestListSchema, BacktestSchema, PlanSchema
from service.api.schemas.common import PageQuery
from service.api.schemas.jobs import JobSchema
from service.operations.models import backtests
from service.operations.models.backtests import BacktestOverview

routes = Blueprint("Backtests", "A past period, forecast as it would have been, and scored.")


@routes.post("/series/<series_id>/backtests")
@routes.arguments(PlanSchema(), required=False, example={"methods": ["regression"], "issue_time": "09:00"})
@routes.response(202, JobSchema, headers=LOCATION)
def run_backtest(body: dict[str, Any], series_id: str) -> Accepted:
    """Replay a period for one or several methods

    Every field is optional. Too little data, or a plan past the limits, is refused at once. The job's result holds
    `backtest_id`. It stores no model and changes no forecast.
    """
    return accepted(backtests.submit(context(), series_id, Plan(**body)))


@routes.get("/series/<series_id>/backtests")
@routes.query(PageQuery)
@routes.response(200, BacktestListSchema)
def list_backtests(query: dict[str, Any], series_id: str) -> dict[str, Any]:
    """List a series' backtests with their overall figures, newest first"""
    found = backtests.listed(context(), series_id, query.get("cursor"), query["limit"] + 1)
    shown, following = page(found, query["limit"], lambda overview: overview.record.key)
    return {"backtests": [_body(overview) for overview in shown], "next": following}


@routes.get("/backtests/<backtest_id>")
@routes.response(200, BacktestSchema)
def get_backtest(backtest_id: str) -> dict[str, Any]:
    """Show a backtest's figures, overall and by hour, day type and month"""
    return _body(backtests.get(context(), backtest_id))


@routes.get("/backtests/<backtest_id>/points")
@routes.response(200, {"type": "string"}, content_type="text/csv", example=",".join(COLUMNS) + "\n")
def get_backtest_points(backtest_id: str) -> Response:
    """Download a backtest's points as CSV

    `measured` is empty where a point was not scored.
    """
    reply = text_reply(backtests.points(context(), backtest_id), "csv")
    reply.headers.set("Content-Disposition", "attachment", filename=f"backtest-{backtest_id}.csv")
    return reply


@routes.delete("/backtests/<backtest_id>")
@routes.response(204)
def delete_backtest(backtest_id: str) -> None:
    """Delete a backtest and its points"""
    backtests.delete(context(), backtest_id)


def _body(overview: BacktestOverview) -> dict[str, Any]:
    record = overview.record
    return {
        **vars(record),
        **record.report,
        "series": overview.series.id,
        "created_at": overview.series.clock.text(record.created_at),
        "points_url": url_for("Backtests.get_backtest_points", backtest_id=record.id),
    }
