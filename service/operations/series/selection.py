"""Choosing many series at once, by a tag or by their ids."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import Connection

from forecasting.errors import InvalidInput
from service.operations.access.callers import ANYONE, Caller
from service.operations.names import check_name, some_names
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
