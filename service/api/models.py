"""Methods, training, models and their explanations."""

from typing import Any

from flask import Response

from forecasting import METHODS
from forecasting.formatting.dot import model_dot
from forecasting.formatting.text import model_text
from service.api import access
from service.api.blueprint import Blueprint, context
from service.api.jobs import LOCATION, Accepted, accepted
from service.api.replies import json_reply, page, text_reply, wanted_format
from service.api.schemas.common import PageQuery
from service.api.schemas.explanations import ExplanationQuery, ModelExplanationSchema
from service.api.schemas.jobs import JobSchema
from service.api.schemas.models import (
    ActivationSchema,
    MethodListSchema,
    ModelListSchema,
    ModelSchema,
    TrainingSchema,
)
from service.operations.models import borrowing, models, training
from service.operations.models.models import ModelOverview
from service.operations.models.training import TrainingRequest
from service.operations.totals.screening import screened_reconciliation

routes = Blueprint("Models", "A model is a method trained on one series. It never changes.")


@routes.get("/methods")
@access.filters_series
@routes.response(200, MethodListSchema)
def list_methods() -> dict[str, Any]:
    """List each method's products, parameters, data needs and source"""
    return {"methods": METHODS.values(), "next": None}


@routes.post("/series/<series_id>/models")
@routes.arguments(TrainingSchema(), required=False, example={"method": "auto"})
@routes.response(202, JobSchema, headers=LOCATION)
def train_model(body: dict[str, Any], series_id: str) -> Accepted:
    """Train a model

    Every field is optional. Too little data is a 409 at once. With `like`, two days of load are enough for `auto`.
    """
    return accepted(training.submit(context(), series_id, TrainingRequest(**body)))


@routes.get("/series/<series_id>/models")
@routes.query(PageQuery)
@routes.response(200, ModelListSchema)
def list_models(query: dict[str, Any], series_id: str) -> dict[str, Any]:
    """List a series' models, newest first"""
    found = models.listed(context(), series_id, query.get("cursor"), query["limit"] + 1)
    shown, following = page(found, query["limit"], lambda overview: overview.record.key)
    return {"models": [_body(overview) for overview in shown], "next": following}


@routes.get("/models/<model_id>")
@routes.response(200, ModelSchema)
def get_model(model_id: str) -> dict[str, Any]:
    """Show a model's method, parameters, training span, weather and out-of-sample scores"""
    return _body(models.get(context(), model_id))


@routes.delete("/models/<model_id>")
@routes.response(204)
def delete_model(model_id: str) -> None:
    """Delete a model

    Where it was active, the model that was active before it takes over.
    """
    models.delete(context(), model_id)


@routes.post("/models/<model_id>/activate")
@routes.arguments(ActivationSchema(), required=False, example={})
@routes.response(200, ModelSchema)
def activate_model(body: dict[str, Any], model_id: str) -> dict[str, Any]:
    """Make a model the default for the products it serves

    This is also the rollback.
    """
    return _body(models.activate(context(), model_id, body.get("products")))


@routes.get("/models/<model_id>/explanation")
@routes.query(ExplanationQuery)
@routes.response(200, ModelExplanationSchema)
@routes.also_as("text/plain", "IF the day is a weekday AND ...\nTHEN ...\n")
@routes.also_as("text/vnd.graphviz", "digraph { ... }\n")
def explain_model(query: dict[str, Any], model_id: str) -> Response:
    """Show a model's equations, rules or drivers"""
    explanation = models.explanation(
        context(), model_id, query.get("product"), query.get("hour"), query.get("month"), access.caller()
    )
    form = wanted_format(query.get("format"), "text", "dot")
    if form == "json":
        return json_reply(explanation.to_dict())
    return text_reply(model_text(explanation) if form == "text" else model_dot(explanation), form)


def _body(overview: ModelOverview) -> dict[str, Any]:
    record, text = overview.record, overview.series.clock.text
    return {
        **vars(record),
        "reconciliation": screened_reconciliation(record.reconciliation, access.caller()),
        "series": overview.series.id,
        "borrowing": borrowing.shown(record, access.caller()),
        "active_for": overview.active_for,
        "start": text(record.trained_from),
        "end": text(record.trained_to),
        "created_at": text(record.created_at),
    }
