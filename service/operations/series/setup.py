"""Setting up a whole network in one transaction."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

from forecasting.errors import InvalidInput
from service.operations.access.callers import Caller
from service.operations.context import Context
from service.operations.holders import Outcome
from service.operations.series import definitions
from service.operations.series.definitions import Definition
from service.operations.series.selection import MAX_SELECTED, take_network_turn
from service.operations.weather import stations
from service.storage.series import series as stored
from service.storage.weather.stations import StationSettings

MAX_STATIONS_SET_UP = 1000


@dataclass(frozen=True)
class Report:
    series: Mapping[str, Outcome]
    stations: Mapping[str, Outcome]


class _Undone(Exception):
    """Takes back the transaction of a dry run, or of a set-up that changed nothing."""


def check_size(series: int, station_count: int) -> None:
    for count, most, noun in ((series, MAX_SELECTED, "series"), (station_count, MAX_STATIONS_SET_UP, "stations")):
        if count > most:
            raise InvalidInput(f"One request sets up {most:,} {noun} at most, not {count:,}. Send them in parts.")


def apply(
    context: Context,
    series: Mapping[str, Definition],
    places: Mapping[str, StationSettings],
    caller: Caller,
    *,
    dry_run: bool,
) -> Report:
    """What it does not name is left alone."""
    if places:
        caller.require_series(None)
    with suppress(_Undone), context.database.write() as connection:
        take_network_turn(connection)
        # Series are locked before stations, as everywhere.
        stored.by_ids(connection, definitions.named_in(series), lock=True)
        made: dict[str, Outcome] = {}
        for station_id in sorted(places):
            with definitions.naming(station_id, 2, "Station"):
                made[station_id] = stations.apply(connection, station_id, places[station_id], context.now())
        report = Report(definitions.apply(connection, series, caller, context.now()), made)
        if dry_run or {*report.series.values(), *made.values()} <= {"unchanged"}:
            raise _Undone
    return report
