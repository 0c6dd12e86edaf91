"""The one query that a cached forecast costs."""

from contextlib import closing
from typing import Any

from service.storage.database import Database

_QUERY = 'SELECT "key", version FROM series WHERE id = {}'


def series_state(database: Database, series_id: str) -> tuple[int, int] | None:
    """The series' key and version.

    It goes straight to the driver, since a transaction and SQLAlchemy's layers take longer than the rest of the reply.
    """
    with closing(database.engine.raw_connection()) as pooled:
        driver: Any = pooled.driver_connection
        if database.is_sqlite:
            rows = driver.execute(_QUERY.format("?"), (series_id,)).fetchall()
        else:
            driver.autocommit = True
            try:
                rows = driver.execute(_QUERY.format("%s"), (series_id,)).fetchall()
            finally:
                if not driver.closed:
                    driver.autocommit = False
    return next(iter(rows), None)
