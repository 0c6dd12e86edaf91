"""Creating and updating series, one or thousands at a time, in a number of queries that does not grow with them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from sqlalchemy import Column, Connection

from forecasting.errors import ForecastingError, InvalidInput
from forecasting.series import SeriesSettings
from service.operations.access.callers import Caller
from service.operations.holders import Outcome, changed_meaning, check_change
from service.operations.names import check_name
from service.operations.schedules import shared
from service.operations.series import hierarchy
from service.operations.series.selection import take_network_turn, unknown_series
from service.operations.weather.stations import MAX_STATIONS, keys_of
from service.storage.models import models
from service.storage.schema.station_tables import series_stations
from service.storage.series import network
from service.storage.series import series as stored
from service.storage.series.series import Series

MAX_MEMBERS = 1000
"""Direct members of one total. A larger network has totals of totals."""
MAX_LIKE = 10
MAX_TAGS = 20

_STATIONS = series_stations.c.station_key


@dataclass(frozen=True)
class Definition:
    """All that a user says of a series."""

    settings: SeriesSettings
    description: str | None = None
    stations: Sequence[str] = ()
    members: Sequence[str] = ()
    like: Sequence[str] = ()
    tags: Sequence[str] = ()
    capacity: float | None = None

    def __post_init__(self) -> None:
        for name, most in (
            ("stations", MAX_STATIONS),
            ("members", MAX_MEMBERS),
            ("like", MAX_LIKE),
            ("tags", MAX_TAGS),
        ):
            listed = getattr(self, name)
            if len(listed) > most:
                raise InvalidInput(f"A series has at most {most:,} in {name}, not {len(listed):,}.")
            if len(set(listed)) < len(listed):
                raise InvalidInput(f"{name} lists {Counter(listed).most_common(1)[0][0][:100]!r} twice.")
        for tag in self.tags:
            check_name(tag, "A tag")
        if self.capacity is not None and not 0 < self.capacity < float("inf"):
            raise InvalidInput(f"capacity must be a positive number in the series' unit, not {self.capacity}.")


def apply(
    connection: Connection,
    wanted: Mapping[str, Definition],
    caller: Caller,
    now: int,
    check: Callable[[Mapping[str, Series]], None] | None = None,
) -> dict[str, Outcome]:
    """Makes each series as it is defined. They may name each other, in any order.

    ``check`` is given those that exist, once they are locked and before any is changed.
    """
    for series_id in named_in(wanted):
        caller.require_series(series_id)
    take_network_turn(connection)
    before = stored.by_ids(connection, named_in(wanted), lock=True)
    if check:
        check(before)
    for series_id, definition in wanted.items():
        check_name(series_id, "A series' id")
        with naming(series_id, len(wanted)):
            _check(connection, series_id, definition, before, wanted)

    rows = {name: stored.columns(each.settings, each.description, each.capacity) for name, each in wanted.items()}
    altered = {name for name in wanted if name in before and rows[name] != stored.columns_of(before[name])}
    stored.insert_many(connection, {name: row for name, row in rows.items() if name not in before}, now)
    stored.update_many(connection, {before[name].key: rows[name] for name in altered})
    current = before | stored.by_ids(connection, wanted)

    relinked, regrouped = _link(connection, wanted, current, caller)
    relinked |= _tag(connection, wanted, current, now)
    if regrouped:
        hierarchy.check_structure(connection, caller)
    hierarchy.check_members(
        connection, [current[name] for name in wanted if name in altered or current[name].key in regrouped], caller
    )
    updated = altered | {name for name in wanted if name in before and before[name].key in relinked}
    stored.bump_many(connection, [before[name].key for name in updated])
    return {name: "created" if name not in before else "updated" if name in updated else "unchanged" for name in wanted}


def named_in(wanted: Mapping[str, Definition]) -> set[str]:
    return {*wanted, *(name for each in wanted.values() for name in (*each.members, *each.like))}


@contextmanager
def naming(name: str, among: int, noun: str = "Series") -> Iterator[None]:
    """Has a refusal say which series or station it is about, if there are several."""
    try:
        yield
    except ForecastingError as error:
        if among == 1:
            raise
        raise type(error)(f"{noun} {name[:100]!r}: {error.detail}", code=error.code) from None


def _check(
    connection: Connection, series_id: str, definition: Definition, before: Mapping[str, Series], new: Collection[str]
) -> None:
    if series_id in definition.members:
        raise InvalidInput("members would make a cycle: it names the series itself.", code="invalid_members")
    if series_id in definition.like:
        raise InvalidInput("like names the series itself. Name others, with longer histories.")
    for setting, names in (("members", definition.members), ("like", definition.like)):
        if missing := [name for name in names if name not in before and name not in new]:
            raise unknown_series(setting, missing)
    series = before.get(series_id)
    if series and changed_meaning(series.settings, definition.settings):
        trained = bool(models.listed(connection, series.key, None, 1))
        check_change(connection, series, definition.settings, trained=trained)


def _link(
    connection: Connection, wanted: Mapping[str, Definition], current: Mapping[str, Series], caller: Caller
) -> tuple[set[int], set[int]]:
    """Returns the keys of the series with any list changed, and of those among them that have other members now."""
    by_key = {current[name].key: definition for name, definition in wanted.items()}
    station_keys = keys_of(connection, list(dict.fromkeys(name for each in wanted.values() for name in each.stations)))
    members = {key: [current[name].key for name in each.members] for key, each in by_key.items()}
    like = {key: [current[name].key for name in each.like] for key, each in by_key.items()}
    if caller.series is not None:
        _keep_hidden(members, network.members_of(connection, by_key), caller)
        _keep_hidden(like, network.like_of(connection, by_key), caller)
    stations = {key: [station_keys[name] for name in each.stations] for key, each in by_key.items()}
    regrouped = _replace(connection, network.MEMBERS, members)
    relinked = regrouped | _replace(connection, network.LIKE, like) | _replace(connection, _STATIONS, stations)
    return relinked, {key for key in regrouped if members[key]}


def _tag(connection: Connection, wanted: Mapping[str, Definition], current: Mapping[str, Series], now: int) -> set[int]:
    """Sets the tags, and with them the shared schedules. Returns the keys of the series whose tags changed."""
    old = network.tags_of(connection, [current[name].key for name in wanted])
    changed = {}
    gained: dict[str, list[Series]] = defaultdict(list)
    lost: dict[str, list[Series]] = defaultdict(list)
    for name, definition in wanted.items():
        series, tags = current[name], list(definition.tags)
        if tags != old[series.key]:
            changed[series.key] = tags
            for tag in {*tags} ^ {*old[series.key]}:
                (gained if tag in tags else lost)[tag].append(series)
    network.replace(connection, network.TAGS, changed)
    shared.follow_tags(connection, gained, lost, now)
    return set(changed)


def _keep_hidden(wanted: dict[int, list[int]], linked: Mapping[int, Sequence[Series]], caller: Caller) -> None:
    """A limited key cannot see or name the series outside its own, so it cannot take them out either."""
    for key, old in linked.items():
        if wanted[key] == [each.key for each in old if caller.sees(each.id)]:
            wanted[key] = [each.key for each in old]
        else:
            wanted[key] += [each.key for each in old if not caller.sees(each.id)]


def _replace(connection: Connection, setting: Column[int], wanted: Mapping[int, Sequence[int]]) -> set[int]:
    old = network.values_of(connection, setting, wanted)
    changed = {key: values for key, values in wanted.items() if values != old[key]}
    network.replace(connection, setting, changed)
    return set(changed)
