"""What a backtest replays: checked, with its defaults filled in, and turned into forecast origins."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time
from typing import Any, NamedTuple

from forecasting.core.clock import HOUR, Clock, day_date, day_number
from forecasting.errors import InvalidInput, NotEnoughData, TooLarge
from forecasting.history import History
from forecasting.methods.registry import METHODS
from forecasting.request import DAY_PRODUCTS, MAX_DAYS_AHEAD

BACKTEST_PRODUCTS = ("next-day", "peak", "energy", "next-hour", "weekly")
DEFAULT_DAYS = 28
MAX_DAYS = 1100
MAX_TRAININGS = 120
MAX_FORECASTS = 20_000
MAX_POINTS = 500_000


@dataclass(frozen=True)
class Plan:
    """It is stored with a job, so a new field needs a default."""

    methods: Sequence[str] = ("auto",)
    params: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """By method."""
    product: str | None = None
    """By default, the first of ``BACKTEST_PRODUCTS`` that every method serves."""
    start: str | None = None
    end: str | None = None
    """Local dates; the end is left out. By default, the last ``DEFAULT_DAYS`` whole days with load."""
    training_start: str | None = None
    issue_time: str | None = None
    """On the local clock, ``days_ahead`` days before each day. By default, the midnight that ends that day."""
    days_ahead: int = 1
    refit_days: int | None = None
    """By default each method is trained once, on what was known at the first forecast origin."""
    weather: str = "known"


class Origin(NamedTuple):
    """One forecast to make: when it is issued, and the local day that it is for."""

    as_of: int
    day: int


def settled(plan: Plan, history: History) -> Plan:
    """The plan with nothing left open, or the reason that it cannot run. It trains nothing."""
    clock = history.settings.clock
    params = _params(plan)
    plan = replace(plan, methods=tuple(plan.methods), params=params, product=_product(plan))
    _check_timing(plan)
    first, end = _days(plan, history)
    plan = replace(plan, start=day_date(first).isoformat(), end=day_date(end).isoformat())
    if plan.training_start is not None and _day("training_start", plan.training_start, clock) >= first:
        raise InvalidInput(f"training_start must come before start ({plan.start}).")
    _check_size(plan, clock, end - first)
    return plan


def period(plan: Plan, clock: Clock) -> tuple[int, int]:
    """Of a settled plan, in seconds."""
    return clock.time(str(plan.start)), clock.time(str(plan.end))


def refit_groups(plan: Plan, clock: Clock) -> list[list[Origin]]:
    """The forecasts of a settled plan, in runs that share a training."""
    first, end = (clock.day_of(edge) for edge in period(plan, clock))
    runs: dict[int, list[Origin]] = {}
    for origin in origins(str(plan.product), clock, first, end, plan.issue_time, plan.days_ahead):
        runs.setdefault((origin.day - first) // (plan.refit_days or end - first), []).append(origin)
    return list(runs.values())


def origins(
    product: str, clock: Clock, first: int, end: int, issue_time: str | None = None, days_ahead: int = 1
) -> list[Origin]:
    """Every hour for ``next-hour``, every whole week from a Monday for ``weekly``, and else every day."""
    if product == "next-hour":
        hours = range(clock.day_start(first), clock.day_start(end), HOUR)
        return [Origin(hour, clock.day_of(hour)) for hour in hours]
    days = range(first + -day_date(first).weekday() % 7, end - 6, 7) if product == "weekly" else range(first, end)
    if issue_time is None:
        return [Origin(clock.day_start(day - days_ahead + 1), day) for day in days]
    # zoneinfo takes a repeated time at its first pass, and moves a skipped one on by the length of the skip.
    local_time = time.fromisoformat(issue_time)
    return [
        Origin(int(datetime.combine(day_date(day - days_ahead), local_time, clock.zone).timestamp()), day)
        for day in days
    ]


def _params(plan: Plan) -> dict[str, Mapping[str, Any]]:
    if isinstance(plan.methods, str) or not plan.methods or len(set(plan.methods)) < len(plan.methods):
        raise InvalidInput('methods must list one or more methods, each once, as in ["auto", "gmdh"].')
    if unknown := [name for name in plan.methods if name not in METHODS]:
        raise InvalidInput(f"There is no method {unknown[0][:40]!r}. Use one of {', '.join(METHODS)}.")
    if stray := [name for name in plan.params if name not in plan.methods]:
        raise InvalidInput(
            f"params has {stray[0][:40]!r}, which is not among the methods. Give each method's parameters under its "
            'name, as in {"gmdh": {"cpm": 2}}.'
        )
    return {name: METHODS[name].checked_params(plan.params.get(name)) for name in plan.methods}


def _product(plan: Plan) -> str:
    if plan.product not in (None, *BACKTEST_PRODUCTS):
        raise InvalidInput(f"product must be one of {', '.join(BACKTEST_PRODUCTS)}, not {str(plan.product)[:40]!r}.")
    shared = [each for each in BACKTEST_PRODUCTS if all(each in METHODS[name].products for name in plan.methods)]
    if not shared:
        raise InvalidInput(f"The methods {', '.join(plan.methods)} have no product in common. Backtest them apart.")
    if plan.product not in (None, *shared):
        unable = next(name for name in plan.methods if plan.product not in METHODS[name].products)
        raise InvalidInput(f"The method {unable} does not serve {plan.product}. Set product to {' or '.join(shared)}.")
    return plan.product or shared[0]


def _check_timing(plan: Plan) -> None:
    if plan.weather not in ("known", "observed"):
        raise InvalidInput(f"weather must be known or observed, not {plan.weather[:40]!r}.")
    if plan.issue_time is not None and not re.fullmatch(r"([01][0-9]|2[0-3]):[0-5][0-9]", plan.issue_time):
        raise InvalidInput(f"issue_time must be a local time such as 09:00, not {plan.issue_time[:40]!r}.")
    if not 1 <= plan.days_ahead <= MAX_DAYS_AHEAD:
        raise InvalidInput(f"days_ahead must be from 1 to {MAX_DAYS_AHEAD}, not {plan.days_ahead}.")
    if plan.refit_days is not None and plan.refit_days < 1:
        raise InvalidInput("refit_days must be 1 or more. Leave it out to train once.")
    if plan.product not in DAY_PRODUCTS and (plan.issue_time is not None or plan.days_ahead != 1):
        raise InvalidInput(
            f"issue_time and days_ahead apply to {', '.join(DAY_PRODUCTS)} only, not to {plan.product}. Leave them out."
        )


def _days(plan: Plan, history: History) -> tuple[int, int]:
    clock, span = history.settings.clock, history.load_span
    given = [
        None if text is None else _day(name, text, clock) for name, text in (("start", plan.start), ("end", plan.end))
    ]
    first, end = given
    if first is not None and end is not None and first >= end:
        raise InvalidInput(f"end ({plan.end}) must be after start ({plan.start}); the end itself is left out.")
    if span is None:
        raise NotEnoughData("There is no load to backtest on. Upload some first.")
    last = clock.day_of(span[1])
    end = last if end is None else end
    first = end - DEFAULT_DAYS if first is None else first
    if first >= last or end > clock.first_day_from(span[1]):
        raise NotEnoughData(
            f"The load ends at {clock.text(span[1])}, so later days cannot be scored. Choose a period that ends by "
            f"{day_date(last)}."
        )
    return first, end


def _day(name: str, text: str, clock: Clock) -> int:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise InvalidInput(f"{name} must be a local date such as 2026-03-05, not {text[:40]!r}.") from None
    clock.time(day, name)
    return day_number(day)


def _check_size(plan: Plan, clock: Clock, days: int) -> None:
    if days > MAX_DAYS:
        raise TooLarge(f"The period has {days:,} days, and the limit is {MAX_DAYS:,}. Shorten it.")
    runs = refit_groups(plan, clock)
    if not runs:
        raise InvalidInput("The period holds no whole week from a Monday. Lengthen it.")
    forecasts = sum(map(len, runs))
    points = days * clock.slots if plan.product in ("next-day", "next-hour") else forecasts
    for noun, each, limit, remedy in (
        ("trainings", len(runs), MAX_TRAININGS, "Raise refit_days, shorten the period"),
        ("forecasts", forecasts, MAX_FORECASTS, "Shorten the period"),
        ("points", points, MAX_POINTS, "Shorten the period"),
    ):
        if (total := each * len(plan.methods)) > limit:
            raise TooLarge(f"That is {total:,} {noun}, and the limit is {limit:,}. {remedy} or name fewer methods.")
