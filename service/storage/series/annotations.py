"""What people note on a series' calendar: events and adjustments. One that is withdrawn keeps its row."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any, Generic, TypeVar

from sqlalchemy import Connection, RowMapping, Table, bindparam, select

from forecasting.adjustments import Adjustment
from forecasting.core.clock import EARLIEST, LATEST
from forecasting.events import Event
from service.storage import owned, records
from service.storage.ids import new_id
from service.storage.schema import cycle_tables
from service.storage.series.series import Series
from service.storage.sets import one_of

Content = TypeVar("Content", Event, Adjustment)


@dataclass(frozen=True)
class Annotation(Generic[Content]):
    key: int
    id: str
    content: Content
    created_at: int
    withdrawn_at: int | None


class Annotations(Generic[Content]):
    """The rows of one kind. Whoever changes them holds the series' lock, and bumps its version."""

    def __init__(self, table: Table, kind: type[Content]) -> None:
        self._table = table
        self._kind: Callable[..., Content] = kind
        self._columns = [table.c[field.name] for field in fields(kind)]
        self._standing = table.c.series_key == bindparam("series"), table.c.withdrawn_at.is_(None)
        self._in_force = (
            select(*self._columns)
            .where(*self._standing, table.c.end > bindparam("low"), table.c.start < bindparam("high"))
            .order_by(table.c.key)
        )

    def in_force(
        self, connection: Connection, series: int, start: int = EARLIEST, end: int = LATEST
    ) -> tuple[Content, ...]:
        """Those that touch the range and are not withdrawn, in the order in which they were made."""
        rows = connection.execute(self._in_force, {"series": series, "low": start, "high": end})
        return tuple(self._kind(*row) for row in rows)

    def in_force_of_each(
        self, connection: Connection, keys: Iterable[int], start: int = EARLIEST, end: int = LATEST
    ) -> dict[int, tuple[Content, ...]]:
        """As ``in_force``, by the key of each series."""
        found: dict[int, tuple[Content, ...]] = dict.fromkeys(keys, ())
        column = self._table.c
        query = select(column.series_key, *self._columns).where(one_of(connection, column.series_key, found))
        query = query.where(column.withdrawn_at.is_(None), column.end > start, column.start < end)
        for key, *values in connection.execute(query.order_by(column.key)):
            found[key] += (self._kind(*values),)
        return found

    def get(self, connection: Connection, series: Series, wanted: str) -> Annotation[Content]:
        return self._annotation(owned.by_id(connection, self._table, series, wanted))

    def twin(self, connection: Connection, series: int, content: Content) -> Annotation[Content] | None:
        """The one in force that says exactly the same."""
        same = (self._table.c[name] == value for name, value in _values(content).items())
        query = select(self._table).where(*self._standing, *same)
        row = connection.execute(query, {"series": series}).mappings().first()
        return None if row is None else self._annotation(row)

    def listed(
        self,
        connection: Connection,
        series: int,
        period: tuple[int, int],
        withdrawn: bool,
        matching: Mapping[str, str],
        before: int | None,
        limit: int,
    ) -> list[Annotation[Content]]:
        column = self._table.c
        conditions = [column.series_key == series, column.end > period[0], column.start < period[1]]
        conditions += [column[name] == value for name, value in matching.items()]
        if not withdrawn:
            conditions.append(column.withdrawn_at.is_(None))
        rows = records.newest_first(connection, self._table, before, limit, *conditions)
        return [self._annotation(row) for row in rows]

    def insert(self, connection: Connection, series: int, content: Content, now: int) -> Annotation[Content]:
        values = {"id": new_id(), "series_key": series, "created_at": now, **_values(content)}
        return self._annotation(records.insert(connection, self._table, **values))

    def withdraw(self, connection: Connection, key: int, now: int) -> None:
        connection.execute(self._table.update().where(self._table.c.key == key).values(withdrawn_at=now))

    def _annotation(self, row: RowMapping) -> Annotation[Content]:
        content = self._kind(*(row[column.name] for column in self._columns))
        return Annotation(row["key"], row["id"], content, row["created_at"], row["withdrawn_at"])


def _values(content: Event | Adjustment) -> dict[str, Any]:
    return {name: value for name, value in vars(content).items() if name != "id"}


events = Annotations(cycle_tables.events, Event)
adjustments = Annotations(cycle_tables.adjustments, Adjustment)
