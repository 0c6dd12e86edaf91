"""Finding a row by its id under the series that owns it."""

from sqlalchemy import Connection, RowMapping, Table, select

from service.errors import NotFound
from service.storage.ids import is_id
from service.storage.series.series import Series


def by_id(connection: Connection, table: Table, series: Series, wanted: str) -> RowMapping:
    """Another series' row is not found, so a key that is limited to one series learns nothing of the others."""
    query = select(table).where(table.c.id == wanted, table.c.series_key == series.key)
    if is_id(wanted) and (row := connection.execute(query).mappings().first()):
        return row
    noun = table.name.removesuffix("s")
    raise NotFound(
        f"The series has no {noun.replace('_', ' ')} {wanted[:100]!r}. "
        f"GET /v1/series/{series.id}/{table.name.replace('_', '-')} lists them.",
        code=f"{noun}_not_found",
    )
