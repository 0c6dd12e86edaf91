"""The settings that relate a series to others: its members, the series that it is like, and its tags.

Every reader takes the keys of many series, and makes one query.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from sqlalchemy import Column, Connection, bindparam, func, select

from service.storage.schema.network_tables import series_like, series_members, series_tags
from service.storage.schema.tables import series
from service.storage.series.series import Series, from_row
from service.storage.sets import one_of

MEMBERS = series_members.c.member_key
LIKE = series_like.c.like_key
TAGS = series_tags.c.tag

_A_TOTAL_OF = select(series_members.c.series_key).where(bindparam("key") == MEMBERS).limit(1)
_A_MEMBER_OF = select(MEMBERS).where(series_members.c.series_key == bindparam("key")).limit(1)


def members_of(connection: Connection, keys: Iterable[int]) -> dict[int, list[Series]]:
    """The direct members of each of these series, in the order of its setting. Only a total has any."""
    return _named(connection, MEMBERS, keys)


def like_of(connection: Connection, keys: Iterable[int]) -> dict[int, list[Series]]:
    """The series that each of these may learn from, in the order of its setting."""
    return _named(connection, LIKE, keys)


def totals_of(connection: Connection, keys: Iterable[int]) -> dict[int, list[Series]]:
    """The totals that have each of these as a direct member, by id."""
    return _naming(connection, MEMBERS, keys)


def is_member(connection: Connection, key: int) -> bool:
    return connection.scalar(_A_TOTAL_OF, {"key": key}) is not None


def members_among(connection: Connection, keys: Iterable[int]) -> set[int]:
    return set(connection.scalars(select(MEMBERS).where(one_of(connection, MEMBERS, keys))))


def totals_among(connection: Connection, keys: Iterable[int]) -> set[int]:
    total = series_members.c.series_key
    return set(connection.scalars(select(total).where(one_of(connection, total, keys)).distinct()))


def is_total(connection: Connection, key: int) -> bool:
    return connection.scalar(_A_MEMBER_OF, {"key": key}) is not None


def borrowers_of(connection: Connection, keys: Iterable[int]) -> dict[int, list[Series]]:
    """The series that name each of these in ``like``, by id."""
    return _naming(connection, LIKE, keys)


def tags_of(connection: Connection, keys: Iterable[int]) -> dict[int, list[str]]:
    return values_of(connection, TAGS, keys)


def values_of(connection: Connection, setting: Column[Any], keys: Iterable[int]) -> dict[int, list[Any]]:
    """One setting of each series as it is stored: keys for ``MEMBERS`` and ``LIKE``, and text for ``TAGS``."""
    found: dict[int, list[Any]] = {key: [] for key in keys}
    links = setting.table.c
    query = select(links.series_key, setting).where(one_of(connection, links.series_key, found))
    for key, value in connection.execute(query.order_by(links.position)):
        found[key].append(value)
    return found


def replace(connection: Connection, setting: Column[Any], values: Mapping[int, Sequence[Any]]) -> None:
    """Takes what ``values_of`` gives. The caller holds each series' lock, and bumps its version."""
    table = setting.table
    if values:
        connection.execute(table.delete().where(one_of(connection, table.c.series_key, values)))
    rows = [
        {"series_key": key, setting.name: value, "position": position}
        for key, listed in values.items()
        for position, value in enumerate(listed)
    ]
    if rows:
        connection.execute(table.insert(), rows)


def hierarchy(connection: Connection) -> dict[int, list[int]]:
    """The keys of the direct members of every total."""
    found: dict[int, list[int]] = {}
    query = select(series_members.c.series_key, MEMBERS).order_by(series_members.c.position)
    for total, member in connection.execute(query):
        found.setdefault(total, []).append(member)
    return found


def tag_counts(connection: Connection, among: Collection[str] | None = None) -> dict[str, int]:
    """How many series carry each tag, in the tags' order. ``among`` limits the count to the series of those ids."""
    query = select(TAGS, func.count()).group_by(TAGS).order_by(TAGS)
    if among is not None:
        query = query.join_from(series_tags, series).where(one_of(connection, series.c.id, among))
    return dict(connection.execute(query).all())


def _named(connection: Connection, setting: Column[int], keys: Iterable[int]) -> dict[int, list[Series]]:
    links = setting.table.c
    return _grouped(connection, keys, links.series_key, setting, links.position)


def _naming(connection: Connection, setting: Column[int], keys: Iterable[int]) -> dict[int, list[Series]]:
    return _grouped(connection, keys, setting, setting.table.c.series_key, series.c.id)


def _grouped(
    connection: Connection, keys: Iterable[int], given: Any, sought: Any, order: Any
) -> dict[int, list[Series]]:
    found: dict[int, list[Series]] = {key: [] for key in keys}
    query = select(series, given.label("given")).join_from(given.table, series, series.c.key == sought)
    for row in connection.execute(query.where(one_of(connection, given, found)).order_by(order)):
        found[row.given].append(from_row(row))
    return found
