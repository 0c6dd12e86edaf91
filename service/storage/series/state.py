"""The one query that a cached forecast costs."""

from collections.abc import Iterable
from contextlib import closing
from typing import Any

from service.storage.database import Database
from service.storage.series.series import Series
from service.storage.weather.stations import Station

_QUERY = (
    'SELECT "key", version, (SELECT coalesce(sum(stations.version), 0) FROM series_stations JOIN stations '
    'ON stations."key" = station_key WHERE series_key = series."key") FROM series WHERE id = {}'
)

State = tuple[int, ...]
"""A series' key, its version, and the sum of its stations' versions.

Versions only rise, and a change of stations raises the series' own, so no state ever comes back. The state of
a total also covers its members: see ``StoredNode``.
"""


def state_of(series: Series, stations: Iterable[Station]) -> State:
    return series.key, series.version, sum(station.version for station in stations)


def series_state(database: Database, series_id: str) -> State | None:
    """Asks the driver itself, since a transaction and SQLAlchemy's layers take longer than the rest of the reply."""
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
