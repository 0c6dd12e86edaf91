"""The rules that totals and their members must keep."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from sqlalchemy import Connection

from forecasting.errors import InvalidInput
from forecasting.series import WATTS
from service.errors import Conflict
from service.operations.access.callers import Caller
from service.operations.names import some_names
from service.storage.series import network
from service.storage.series import series as stored
from service.storage.series.series import Series

MAX_DEPTH = 20
"""Levels of totals above a series. A grid has about five."""

_TOTALS_NAMED = 100


def levels(hierarchy: Mapping[int, Sequence[int]]) -> dict[int, int]:
    """By key: 0 for a series without members, and for a total one more than its highest member."""
    found: dict[int, int] = {}
    for key in TopologicalSorter(hierarchy).static_order():
        found[key] = 1 + max((found[member] for member in hierarchy.get(key, ())), default=-1)
    return found


def check_structure(connection: Connection, caller: Caller) -> None:
    """Refuses a cycle, and a load that some total would count twice. The caller has taken the network's turn."""
    hierarchy = network.hierarchy(connection)

    def names(keys: Sequence[int]) -> list[str]:
        found = stored.by_keys(connection, keys)
        return [_name(found[key], caller) for key in keys]

    try:
        ordered = levels(hierarchy)
    except CycleError as error:
        cycle = " contains ".join(names(error.args[1][::-1][:MAX_DEPTH]))
        raise InvalidInput(f"members would make a cycle: {cycle}.", code="invalid_members") from None
    if max(ordered.values(), default=0) > MAX_DEPTH:
        raise InvalidInput(f"members would stack totals more than {MAX_DEPTH} deep.", code="invalid_members")
    within: dict[int, set[int]] = {}
    for total in filter(hierarchy.__contains__, ordered):
        counted = within[total] = set()
        for member in hierarchy[total]:
            part = {member, *within.get(member, ())}
            if twice := counted & part:
                outer, inner = names([total, max(twice, key=ordered.__getitem__)])
                raise InvalidInput(
                    f"With these members, {outer} would count the load of {inner} twice. Name it in one place only.",
                    code="invalid_members",
                )
            counted |= part


def check_members(connection: Connection, changed: Collection[Series], caller: Caller) -> None:
    """Refuses to leave any of these series unlike its members, or unlike a total that it belongs to."""
    keys = [series.key for series in changed]
    members, totals = network.members_of(connection, keys), network.totals_of(connection, keys)
    for series in changed:
        pairs = [(series, each) for each in members[series.key]] + [(each, series) for each in totals[series.key]]
        for total, member in pairs:
            if setting := _difference(total, member):
                raise InvalidInput(
                    f"The {setting} of the total {_name(total, caller)} is {getattr(total.settings, setting)}, and "
                    f"that of its member {_name(member, caller)} is {getattr(member.settings, setting)}. A total and "
                    "its members need the same timezone and resolution_minutes, and units that convert.",
                    code="invalid_members",
                )


def require_in_no_total(connection: Connection, series: Series, caller: Caller) -> None:
    if totals := network.totals_of(connection, [series.key])[series.key]:
        shown = visible_ids(totals, caller)
        named = [some_names(shown, _TOTALS_NAMED)] if shown else []
        hidden = ["a total outside this key's series"] if len(shown) < len(totals) else []
        raise Conflict(
            f"The series {series.id!r} is a member of {' and '.join(named + hidden)}. Take it out of members first.",
            code="series_in_use",
        )


def visible_ids(found: Iterable[Series], caller: Caller) -> list[str]:
    return [series.id for series in found if caller.sees(series.id)]


def _name(series: Series, caller: Caller) -> str:
    return repr(series.id) if caller.sees(series.id) else "(a series outside this key's)"


def _difference(total: Series, member: Series) -> str | None:
    convertible = total.settings.unit in WATTS and member.settings.unit in WATTS
    names = ("timezone", "resolution_minutes") if convertible else ("timezone", "resolution_minutes", "unit")
    return next((name for name in names if getattr(total.settings, name) != getattr(member.settings, name)), None)
