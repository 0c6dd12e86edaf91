"""The alerts that have been announced as opened, and not yet as closed."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from sqlalchemy import Connection, bindparam, select

from service.storage.schema.alert_tables import announced_alerts as announced
from service.storage.sets import one_of


@dataclass(frozen=True)
class Announced:
    series_id: str
    code: str
    document: Mapping[str, Any]
    tags: Sequence[str]
    """The series' at the time, so that whoever heard of the opening hears of the closing."""


def names(connection: Connection) -> set[tuple[str, str]]:
    """The series and the code of each."""
    return {(row.series_id, row.code) for row in connection.execute(select(announced.c.series_id, announced.c.code))}


def of_series(connection: Connection, ids: Collection[str]) -> list[Announced]:
    query = select(announced).where(one_of(connection, announced.c.series_id, ids))
    return [Announced(**row) for row in connection.execute(query).mappings()]


def add(connection: Connection, alerts: Sequence[Announced]) -> None:
    if alerts:
        connection.execute(announced.insert(), [asdict(each) for each in alerts])


def remove(connection: Connection, alerts: Sequence[Announced]) -> None:
    if alerts:
        query = announced.delete().where(
            announced.c.series_id == bindparam("id"), announced.c.code == bindparam("name")
        )
        connection.execute(query, [{"id": each.series_id, "name": each.code} for each in alerts])
