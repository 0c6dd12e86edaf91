"""Trains a total after its members: chooses the reconciliation, and learns what its own meter adds."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from forecasting.core.arrays import TINY, Bools, Floats
from forecasting.core.clock import DAY, Clock
from forecasting.core.grid import Grid
from forecasting.core.numbers import number_text
from forecasting.core.progress import Progress, part_of
from forecasting.core.score import Score, score
from forecasting.errors import InvalidInput, NotEnoughData
from forecasting.features.cleaned_days import LONGEST_TRAINING
from forecasting.history import History
from forecasting.methods.registry import method_named
from forecasting.methods.spec import Parameter, Params, ParamValue
from forecasting.model import train
from forecasting.pipeline.fitted import RECENT_DAYS
from forecasting.request import checked_request
from forecasting.totals import mint
from forecasting.totals.gathering import question, shares
from forecasting.totals.joint import MOST_MISSING, JointErrors
from forecasting.totals.members import Node, check_members, has_meter, total_span
from forecasting.totals.model import BOTTOM_UP, MINT, Reconciliation, TotalModel
from forecasting.totals.own_model import whole_history
from forecasting.totals.unaccounted import is_negligible, unaccounted_history
from forecasting.totals.warnings import MemberWarnings

RECONCILIATION = Parameter(
    "reconciliation", "auto", "For a total: auto takes MinT where it validates better.", ("auto", BOTTOM_UP, MINT)
)
_NEEDED_PRODUCTS = ("next-hour", "next-day", "curve")


def total_params(method: str, params: Params | None) -> dict[str, ParamValue]:
    """The method's own, and ``reconciliation``."""
    chosen, given = method_named(method), dict(params or {})
    if not {*_NEEDED_PRODUCTS} <= {*chosen.products}:
        raise InvalidInput(f"A total needs a method that serves {', '.join(_NEEDED_PRODUCTS)}, such as auto.")
    reconciliation = RECONCILIATION.checked(given.pop(RECONCILIATION.name, RECONCILIATION.default))
    return {**chosen.checked_params(given), RECONCILIATION.name: reconciliation}


def check_shared_params(method: str, params: Params | None) -> None:
    """For a request to many series, of which any may be a total. With ``reconciliation`` it is meant for totals."""
    if RECONCILIATION.name in (params or {}):
        total_params(method, params)
    else:
        method_named(method).checked_params(params)


def training_period(total: Node, start: int, end: int) -> tuple[int, int]:
    """The part of the period that has load."""
    check_members(total.settings, total.members)
    clock, (first, last) = total.settings.clock, total_span(total) or (0, 0)
    end = clock.floor(min(end, last))
    start = clock.ceil(max(start, first, end - LONGEST_TRAINING * DAY))
    if start >= end:
        raise NotEnoughData("No member has load to train on. Upload some, or widen start and end.")
    return start, end


def fit_total(
    total: Node, history: History, period: tuple[int, int], method: str, params: Params | None, progress: Progress
) -> TotalModel:
    """``history`` is the total's own. The members answer as they are, and none is trained."""
    checked, (start, end) = total_params(method, params), training_period(total, *period)
    wanted = checked[RECONCILIATION.name]
    own_params = {name: value for name, value in checked.items() if name != RECONCILIATION.name}
    history, clock = history.cut(start, end), history.settings.clock

    unaccounted = None
    if has_meter(total, end):
        rest = unaccounted_history(history, total.members, start, end)
        with suppress(NotEnoughData):
            if not is_negligible(rest, history):
                unaccounted = train(rest, method, own_params, part_of(progress, 0, 0.4))

    request = checked_request(clock, "next-day", end, {"weather": "observed"})
    warnings, joint, hourly = MemberWarnings(), None, {}
    for done, share in enumerate(shares(total, history, unaccounted, request, warnings)):
        progress(0.4 + 0.2 * done / len(total.members))
        curve = share.curve
        joint = joint or JointErrors(curve.times, curve.levels, clock.slots)
        joint.add(curve)
        hourly[share.id] = _hourly(curve.errors, clock)
    assert joint is not None
    found = {each.code: each.detail for each in warnings.notices()}
    if "member_unavailable" in found:
        raise NotEnoughData(
            f"A total is trained after its members. {found['member_unavailable']}", code="member_unavailable"
        )

    whole, errors = whole_history(total, history, start, end), joint.errors
    own, weights, validation = None, {}, None
    try:
        if wanted == BOTTOM_UP:
            raise NotEnoughData("The parameter reconciliation rules it out.")
        if "member_fallback" in found:
            raise NotEnoughData("A fallback answered for a member. Train the members first.")
        own = train(whole, method, own_params, part_of(progress, 0.6, 1))
        product, options = question(history.settings, request)
        own_curve = own.forecast(whole, product, as_of=clock.local(end), **options).curve
        assert own_curve is not None
        table, days = _shared_days(_hourly(own_curve.errors, clock), hourly)
    except NotEnoughData as error:
        if wanted == MINT:
            raise
        detail = f"The reconciliation is bottom-up, and MinT was not tried. {error.detail}"
    else:
        validation, day_shares = mint.cross_validated(table)
        fitted = mint.mint_weights(table.reshape(-1, table.shape[2]))
        # The total must lie between its own forecast and its members' sum.
        fitted *= np.clip(fitted.sum(), 0, 1) / (fitted.sum() or 1)
        if wanted == MINT or (validation.favours_mint and fitted.any()):
            weights = dict(zip(hourly, fitted.tolist(), strict=True))
            errors[days] += day_shares.clip(0, 1)[:, None] * np.nan_to_num(own_curve.errors - errors)[days]
        detail = _verdict(validation, bool(weights), history.settings.unit)

    reconciliation = Reconciliation(_error_shares(hourly), weights, validation, detail, _scores(whole, errors, end))
    return TotalModel(method, checked, history.settings, start, end, reconciliation, own, unaccounted)


def _hourly(errors: Floats, clock: Clock) -> Floats:
    return errors.reshape(len(errors), -1, clock.per_hour).mean(axis=2)


def _usual(errors: Floats) -> float:
    known = errors[np.isfinite(errors)]
    return float(np.abs(known).mean()) if len(known) else 0.0


def _shared_days(own: Floats, members: Mapping[str, Floats]) -> tuple[Floats, Bools]:
    """(days, hours, 1 + members) of the days on which nearly all have errors, with 0 for the gaps; and which days."""
    table = np.stack([own, *members.values()], axis=2)
    usual, missing = np.array([_usual(each) for each in members.values()]), np.isnan(table).mean(axis=1)
    days = (missing[:, 0] <= MOST_MISSING) & (missing[:, 1:] @ usual <= MOST_MISSING / 4 * usual.sum())
    if days.sum() < mint.FEWEST_DAYS:
        raise NotEnoughData(
            f"MinT needs errors of the total and its members on {mint.FEWEST_DAYS} shared days, and has {days.sum()}."
        )
    return np.nan_to_num(table[days]), days


def _verdict(validation: mint.Validation, is_mint: bool, unit: str) -> str:
    return (
        f"The reconciliation is {'MinT' if is_mint else 'bottom-up'}. On {validation.days} held-out days, the total's "
        f"mean absolute error was {number_text(validation.bottom_up, 4)} {unit} bottom-up and "
        f"{number_text(validation.mint, 4)} {unit} by MinT, and its members' added up to "
        f"{number_text(validation.members_bottom_up, 4)} and {number_text(validation.members_mint, 4)} {unit}."
    )


def _error_shares(errors: Mapping[str, Floats]) -> dict[str, float]:
    usual = {name: _usual(each) + TINY for name, each in errors.items()}
    whole = sum(usual.values())
    return {name: size / whole for name, size in usual.items()}


def _scores(whole: History, errors: Floats, end: int) -> dict[str, Score]:
    clock = whole.settings.clock
    grid = Grid(clock, clock.day_of(end) - RECENT_DAYS, RECENT_DAYS)
    load = grid.place(whole.values("load", grid.start, grid.end))
    forecasts = load - errors
    next_day = score(forecasts, load)
    found = {
        "next-day": next_day,
        "peak": score(forecasts.max(axis=1), load.max(axis=1)),
        "energy": score(24 * forecasts.mean(axis=1), 24 * load.mean(axis=1)),
        "curve": next_day,
    }
    return {product: each for product, each in found.items() if each.count}
