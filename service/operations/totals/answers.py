"""Which of a total's models answers. With none that can, the members' sum does, and is labelled as a fallback."""

from collections.abc import Sequence
from dataclasses import replace

from forecasting.errors import InvalidInput, Notice, UnreadableModel
from forecasting.results import Forecast
from forecasting.totals.forecast import fits, forecast_total
from forecasting.totals.gathering import MemberUnavailable
from forecasting.totals.model import BOTTOM_UP, TotalModel
from service.errors import Conflict
from service.operations.access.callers import Caller
from service.operations.context import Context
from service.operations.forecasts.fallback import Answer, Fallback, Question, cause_of
from service.operations.totals.screening import require_names, screened_error
from service.operations.totals.tree import StoredNode
from service.storage.models.models import ModelRecord


def not_a_total() -> InvalidInput:
    return InvalidInput("members applies to a total only, and this series has no members. Leave it out.")


def check_members_option(
    total: StoredNode | None, caller: Caller, members: bool, explain: bool, cross_check: bool
) -> None:
    if total is None and members:
        raise not_a_total()
    if total is not None and cross_check:
        raise InvalidInput("cross_check does not apply to a total. Ask its members for theirs.")
    if total is not None and (members or explain):
        require_names(caller, (each.id for each in total.walk()), "members" if members else "The explanation")


def by_members(
    context: Context,
    total: StoredNode,
    chain: Sequence[ModelRecord],
    question: Question,
    time: int,
    *,
    is_named: bool,
    members: bool,
    caller: Caller,
) -> Answer:
    def made(model: TotalModel | None) -> Forecast:
        asked = question.product, question.as_of, question.options
        try:
            return forecast_total(total, question.history, model, *asked, members=members)
        except MemberUnavailable as error:
            raise screened_error(error, caller) from None

    if question.product == "weekly" and not is_named:
        # It is never reconciled by MinT, and needs a model only for what the total's own meter adds.
        try:
            return Answer(made(_model(context, total, chain, time)), chain[0])
        except (Conflict, UnreadableModel):
            return Answer(made(None), None)
    try:
        model = _model(context, total, chain, time)
    except Exception as error:
        if is_named:
            raise
        cause, forecast = cause_of(error), made(None)
        warning = Notice(
            "fallback", f"This forecast is the sum of its members', with no model of its own. {cause.detail}"
        )
        return Answer(replace(forecast, warnings=(warning, *forecast.warnings)), None, Fallback(BOTTOM_UP, cause.code))
    return Answer(made(model), chain[0])


def _model(context: Context, total: StoredNode, chain: Sequence[ModelRecord], time: int) -> TotalModel:
    remedy = f"Train it with POST /v1/series/{total.id}/models, after its members."
    if not chain or chain[0].reconciliation is None:
        raise Conflict(f"The series has not been trained as a total. {remedy}", code="no_model")
    model = context.models.get_total(chain[0])
    if not fits(model, total, time):
        raise Conflict(
            f"The total's members or its meter have changed since training. {remedy}", code="members_changed"
        )
    return model
