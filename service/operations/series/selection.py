"""Choosing many series at once, by a tag or by their ids."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import Connection

from forecasting.errors import InvalidInput
from service.operations.access.callers import ANYONE, Caller
from service.operations.context import Context
from service.operations.names import check_name, some_names
from service.storage.database import take_turns
from service.storage.series import network
from service.storage.series import series as stored
from service.storage.series.series import Series

MAX_SELECTED = 20_000
"""Series in one request: a network of 10,000, with room for its totals and for growth."""


@dataclass(frozen=True)
class Selection:
    """A tag, or a list of ids. With neither, it is every series."""

    tag: str | None = None
    ids: Sequence[str] | None = None

    def __post_init__(self) -> None:
        if self.tag is not None and self.ids is not None:
            raise InvalidInput("Give tag or series, but not both.")
        if self.tag is not None:
            check_name(self.tag, "A tag")
        if self.ids is not None and len(self.ids) > MAX_SELECTED:
            raise InvalidInput(f"series lists {len(self.ids):,} ids, and the most is {MAX_SELECTED:,}.")


def selected(connection: Connection, selection: Selection, caller: Caller = ANYONE) -> list[Series]:
    """By id. A tag gives a limited key only its own series, whereas an id outside them or unknown is refused."""
    if selection.ids is None:
        return stored.listed(connection, None, None, caller.series, selection.tag)
    for series_id in selection.ids:
        caller.require_series(series_id)
    found = stored.by_ids(connection, selection.ids)
    if missing := [name for name in dict.fromkeys(selection.ids) if name not in found]:
        raise unknown_series("series", missing)
    return [found[name] for name in sorted(found)]


def unknown_series(source: str, missing: Sequence[str]) -> InvalidInput:
    return InvalidInput(
        f"{source} names {some_names(missing)}, but there is no such series. PUT /v1/series/{{id}} creates one.",
        code="unknown_series",
    )


def some(connection: Connection, selection: Selection, caller: Caller, most: int = MAX_SELECTED) -> list[Series]:
    """As ``selected``, for a request that must do something: a mistyped tag is refused, and so are too many series."""
    found = selected(connection, selection, caller)
    if not found:
        whose = "No series" if caller.series is None else "None of this key's series"
        raise InvalidInput(f"{whose} has the tag {selection.tag!r}. GET /v1/tags lists the tags.", code="unknown_tag")
    if len(found) > most:
        raise InvalidInput(
            f"That is {len(found):,} series, and this request takes {most:,} at most. List fewer in series, or have "
            "the workers share them: POST /v1/schedules, and then POST to its runs.",
            code="too_many_series",
        )
    return found


def chosen(context: Context, selection: Selection, caller: Caller, most: int = MAX_SELECTED) -> list[Series]:
    """As ``some``, in a transaction of its own."""
    with context.database.read() as connection:
        return some(connection, selection, caller, most)


def tag_counts(context: Context, caller: Caller) -> dict[str, int]:
    with context.database.read() as connection:
        return network.tag_counts(connection, caller.series)


def take_network_turn(connection: Connection) -> None:
    """For whoever changes series' settings or a shared schedule, before any series is locked."""
    take_turns(connection, "network")
