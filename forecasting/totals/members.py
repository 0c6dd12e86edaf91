"""What a total needs of each of its members."""

from collections.abc import Iterator, Sequence
from typing import Protocol, Unpack

from forecasting.core.clock import Moment
from forecasting.errors import InvalidInput
from forecasting.history import History
from forecasting.request import Options
from forecasting.results import Forecast
from forecasting.series import WATTS, SeriesSettings

UNACCOUNTED = "(unaccounted)"
"""The member that stands for what a total's own meter measures beyond the others. No series can have this id."""


class Node(Protocol):
    """A series in a hierarchy. A total asks its members one at a time, so they may be read from storage as needed."""

    @property
    def id(self) -> str: ...

    @property
    def settings(self) -> SeriesSettings: ...

    @property
    def members(self) -> Sequence["Node"]:
        """Empty, unless it is a total."""

    @property
    def load_span(self) -> tuple[int, int] | None:
        """Of its own readings."""

    def own_load(self, start: int, end: int) -> History:
        """Its own load and its events. No weather is needed."""

    def forecast(self, product: str, *, as_of: Moment, **options: Unpack[Options]) -> Forecast:
        """With its own adjustments, and by a fallback if need be."""


def has_meter(node: Node, by: int) -> bool:
    return (span := node.load_span) is not None and span[0] < by


def meters(nodes: Sequence[Node], by: int) -> Iterator[Node]:
    """The series whose readings add up to the load of these: each itself or, for a total with no meter, its members."""
    for node in nodes:
        if node.members and not has_meter(node, by):
            yield from meters(node.members, by)
        else:
            yield node


def total_span(total: Node) -> tuple[int, int] | None:
    """From the first reading of the total or of any series under it to the last."""
    spans = [span for span in (total.load_span, *map(total_span, total.members)) if span]
    return (min(span[0] for span in spans), max(span[1] for span in spans)) if spans else None


def unit_factor(member: SeriesSettings, total: SeriesSettings) -> float:
    """How many of the total's units make one of the member's."""
    return 1.0 if member.unit == total.unit else WATTS[member.unit] / WATTS[total.unit]


def check_members(settings: SeriesSettings, members: Sequence[Node]) -> None:
    ids = {member.id for member in members}
    if not members or len(ids) < len(members) or UNACCOUNTED in ids:
        raise InvalidInput(
            f"A total needs one or more members, each with an id of its own other than {UNACCOUNTED}.",
            code="invalid_members",
        )
    for member in members:
        own = member.settings
        if own.clock != settings.clock or not (own.unit == settings.unit or {own.unit, settings.unit} <= WATTS.keys()):
            raise InvalidInput(
                f"The member {member.id!r} needs the total's timezone and resolution_minutes, and a unit that converts "
                f"to {settings.unit}.",
                code="invalid_members",
            )
