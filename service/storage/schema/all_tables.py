"""Every table. Whoever needs them all takes ``metadata`` from here, since a table joins it only once imported."""

from service.storage.schema import (
    access_tables,
    alert_tables,
    cycle_tables,
    fetch_tables,
    network_tables,
    shared_schedule_tables,
    station_tables,
    tables,
)

__all__ = [
    "access_tables",
    "alert_tables",
    "cycle_tables",
    "fetch_tables",
    "metadata",
    "network_tables",
    "shared_schedule_tables",
    "station_tables",
]

metadata = tables.metadata
