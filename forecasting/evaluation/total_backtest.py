"""The backtest of a total: every series under it is trained afresh, on what was known at the time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Unpack

from forecasting.core.clock import Moment
from forecasting.core.progress import Progress, part_of
from forecasting.errors import NotEnoughData, TooLarge
from forecasting.evaluation.backtest import Backtest, replayed, require_load, too_early
from forecasting.evaluation.plan import MAX_FORECASTS, MAX_TRAININGS, Origin, Plan, refit_groups, settled
from forecasting.history import History
from forecasting.model import train
from forecasting.request import Options
from forecasting.results import Forecast
from forecasting.totals.gathering import MemberUnavailable
from forecasting.totals.hierarchy import Member, Total
from forecasting.totals.members import Node
from forecasting.totals.training import total_params
from forecasting.totals.warnings import MemberNotice, lead


def check_size(trainings: int, forecasts: int = 0) -> None:
    """The limits of any backtest, with each series under the total counted."""
    for noun, count, limit in (("trainings", trainings, MAX_TRAININGS), ("forecasts", forecasts, MAX_FORECASTS)):
        if count > limit:
            raise TooLarge(
                f"With every series under the total, that is {count:,} {noun}, and the limit is {limit:,}. Backtest a "
                "smaller total, a shorter period or fewer methods, or raise refit_days."
            )


def check_total_backtest(total: Total, plan: Plan) -> Plan:
    """As ``check_backtest``."""
    history = total.measured()
    plan = settled(plan, history)
    for method in plan.methods:
        total_params(method, plan.params[method])
    require_load(history, plan)
    runs, count = refit_groups(plan, total.settings.clock), len(plan.methods) * sum(1 for _ in _walk(total))
    check_size(count * len(runs), count * sum(map(len, runs)))
    return plan


def backtest_total(total: Total, plan: Plan, progress: Progress | None = None) -> Backtest:
    """Each method is used for the members and for the total alike. Models and adjustments in ``total`` are ignored."""
    plan = check_total_backtest(total, plan)
    clock, count = total.settings.clock, sum(1 for _ in _walk(total))
    start = None if plan.training_start is None else clock.time(plan.training_start)
    first = refit_groups(plan, clock)[0][0]

    def fit(method: str, origin: Origin, progress: Progress) -> _Replayable:
        steps = (part_of(progress, done / count, (done + 1) / count) for done in range(count))
        params, end = plan.params[method], clock.local(origin.as_of)

        def trained(node: Node) -> Node:
            if isinstance(node, Total):
                plain = Total(node.id, [*map(trained, node.members)], node.history)
                return plain.trained(method, params, start=plan.training_start, end=end, progress=next(steps))
            assert isinstance(node, Member)
            try:
                return Member(
                    node.id, node.history, train(node.history.cut(start, origin.as_of), method, params, next(steps))
                )
            except NotEnoughData:
                return Member(node.id, node.history)

        try:
            return _Replayable(trained(total))
        except NotEnoughData as error:
            if origin == first:
                raise too_early(error, clock, first) from error
            raise

    return replayed(total.measured(), plan, fit, progress or (lambda _: None))


@dataclass(frozen=True)
class _Replayable:
    total: Node

    def forecast(self, history: History, product: str, *, as_of: Moment, **options: Unpack[Options]) -> Forecast:
        """A report counts warnings over many days, so it names no member."""
        try:
            made = self.total.forecast(product, as_of=as_of, **options)
        except MemberUnavailable as error:
            raise NotEnoughData(error.UNNAMED, code=error.code) from error
        warnings = (
            replace(each, detail=lead(each.code, "one or more members")) if isinstance(each, MemberNotice) else each
            for each in made.warnings
        )
        return replace(made, warnings=tuple(warnings))


def _walk(node: Node) -> Iterator[Node]:
    yield node
    for member in node.members:
        yield from _walk(member)
