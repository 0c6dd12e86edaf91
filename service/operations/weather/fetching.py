"""Fetches one station's weather: the newest run, and then whatever its history lacks.

A worker takes a lease on the station, and calls the provider with no transaction open. It stores each reply in a
transaction of its own, and only while it holds that lease. So a crash loses one reply at most.
"""

import logging
import random
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from sqlalchemy import Connection

from forecasting.core.clock import DAY, HOUR
from forecasting.core.readings import Readings
from forecasting.core.temperature import to_fahrenheit
from forecasting.errors import Notice
from service.errors import NotFound
from service.operations.context import Context
from service.operations.series.uploads import store_run_of_now
from service.providers.provider import THROTTLED, Place, Provider, ProviderError
from service.providers.registry import provider_named
from service.storage.ids import new_id
from service.storage.outages import outage_of
from service.storage.series import readings
from service.storage.weather import fetches, stations
from service.storage.weather.fetches import Fetch
from service.storage.weather.stations import Station

log = logging.getLogger(__name__)

LEASE_SECONDS = 180
"""It is renewed with each reply, so it must outlast one request and one wait for the database."""
SHORTEST_PAUSE = 60
"""Between two fetches of a station, however often they are asked for."""
_FIRST_RETRY = 300
_JITTER = 300
"""MET Norway asks that requests do not bunch at fixed times."""
_OVERLAP = 2 * DAY
"""The newest hours of a reanalysis may lack some variables, so they are asked for again."""
_LATEST_ARCHIVE = 14 * DAY
"""ERA5 is five days late. An archive that is later than this has stopped."""


class _Overtaken(Exception):
    """The station was changed, or another worker has taken it over."""


@dataclass
class _Claim:
    context: Context
    station: Station
    fetch: Fetch

    @contextmanager
    def writing(self, **changes: Any) -> Iterator[tuple[Connection, Station]]:
        """A transaction with the station locked, which also records these changes and renews the lease."""
        with self.context.database.write() as connection:
            station = stations.by_key(connection, self.station.key, lock=True)
            if fetches.of_station(connection, station.key).lease != self.fetch.lease:
                raise _Overtaken
            yield connection, station
            fetch = replace(self.fetch, **{"lease_until": self.context.now() + LEASE_SECONDS, **changes})
            fetches.save(connection, station, fetch)
        self.fetch = fetch


def fetch_next(context: Context) -> bool:
    """Fetches the station that is most overdue. Returns False if none is due."""
    with context.database.read() as connection:
        key = fetches.first_due(connection, context.settings.weather_providers, context.now())
    if key is None:
        return False
    try:
        if claim := _claim(context, key):
            _finish(claim, _attempt(claim))
    except (NotFound, _Overtaken):
        log.info("A station was changed or deleted while its weather was fetched")
    return True


def _claim(context: Context, key: int) -> _Claim | None:
    with context.database.write() as connection:
        station, now = stations.by_key(connection, key, lock=True), context.now()
        fetch = fetches.of_station(connection, key)
        if station.provider not in context.settings.weather_providers or max(fetch.due_at, fetch.lease_until) > now:
            return None
        fetch = replace(fetch, attempted_at=now, lease=new_id(), lease_until=now + LEASE_SECONDS)
        fetches.save(connection, station, fetch)
    return _Claim(context, station, fetch)


def _attempt(claim: _Claim) -> ProviderError | None:
    station = claim.station
    assert station.provider and station.latitude is not None and station.longitude is not None
    try:
        provider = provider_named(station.provider, claim.context.settings)
        place = Place(station.latitude, station.longitude)
        # The forecast comes first, so that trouble with the archive never costs it.
        _fetch_forecast(claim, provider, place)
        _fetch_history(claim, provider, place)
    except ProviderError as error:
        log.warning("The weather of station %s could not be fetched: %s", station.id, error.detail)
        return error
    except Exception as error:
        if isinstance(error, NotFound | _Overtaken) or outage_of(error):
            raise
        log.exception("Fetching the weather of station %s failed", station.id)
        return ProviderError(f"{type(error).__name__} in the worker, whose log has the details.", code="internal_error")
    log.info("Fetched the weather of station %s from %s", station.id, station.provider)
    return None


def _fetch_forecast(claim: _Claim, provider: Provider, place: Place) -> None:
    context = claim.context
    if claim.fetch.not_before > context.now() and claim.fetch.last_modified:
        # A worker died after it had stored a run that has not expired yet.
        return
    run = provider.forecast(place, context.now(), claim.fetch.last_modified)
    for warning in run.warnings:
        log.warning("Station %s: %s", claim.station.id, warning.detail)
    warnings = [vars(warning) for warning in run.warnings] if run.readings else claim.fetch.warnings
    not_before = context.now() + run.fresh_for
    with claim.writing(warnings=warnings, last_modified=run.last_modified, not_before=not_before) as (
        connection,
        station,
    ):
        # It is issued now, whenever the weather model ran: no forecast could have used it before.
        new = _in_unit_of(station, run.readings)
        if new and store_run_of_now(connection, station, new, context.now(), dry_run=False).changes.any:
            stations.bump(connection, station.key)


def _fetch_history(claim: _Claim, provider: Provider, place: Place) -> None:
    now, days = claim.context.now(), claim.context.settings.weather_history_days
    today = now // DAY * DAY
    wanted, first, until = today - days * DAY, claim.fetch.history_from, claim.fetch.history_until
    if first is None or until is None or wanted < first:
        first = until = wanted
    periods = provider.history_periods(max(wanted, until - _OVERLAP), now) if until < today else []
    for start, end in periods:
        found = provider.history(place, start, end).readings
        temperature = found.get("temperature")
        # A reanalysis may be some days late. What it does not have yet is asked for again.
        until = max(until, int(temperature.starts[-1]) + HOUR) if temperature else until
        with claim.writing(history_from=first, history_until=until) as (connection, station):
            _fill(connection, station, _in_unit_of(station, found), start - HOUR, end)
    if periods and until < today - _LATEST_ARCHIVE:
        raise ProviderError(
            f"The archive of {claim.station.provider} has no recent weather for this place. Check its URL, or set "
            "CLEARLOAD_WEATHER_HISTORY_DAYS=0 and upload measurements.",
            code="provider_no_history",
        )


def _fill(connection: Connection, station: Station, found: Mapping[str, Readings], start: int, end: int) -> None:
    """Only hours with no reading are filled, since a real measurement is better than a reanalysis."""
    stored, new = readings.read(connection, station, start, end), {}
    for name, each in found.items():
        taken = stored.get(name, Readings.empty()).starts // HOUR
        if len(free := each.select(~np.isin(each.starts // HOUR, taken))):
            new[name] = free
    if readings.store(connection, station, new, dry_run=False).any:
        stations.bump(connection, station.key)


def _in_unit_of(station: Station, found: Mapping[str, Readings]) -> Mapping[str, Readings]:
    if station.temperature_unit == "C" or "temperature" not in found:
        return found
    celsius = found["temperature"]
    return {**found, "temperature": replace(celsius, values=np.round(to_fahrenheit(celsius.values), 3))}


def _finish(claim: _Claim, error: ProviderError | None) -> None:
    """After a failure the pause doubles each time, up to the usual one."""
    now, pause = claim.context.now(), claim.context.settings.weather_fetch_minutes * 60
    not_before = max(claim.fetch.not_before, now + SHORTEST_PAUSE, now + (error.wait if error else 0))
    outcome: dict[str, Any] = {"succeeded_at": now, "failures": 0, "error": None}
    if error:
        pause = min(pause, _FIRST_RETRY * 2 ** min(claim.fetch.failures, 10))
        outcome = {"failures": claim.fetch.failures + 1, "error": vars(Notice(error.code, error.detail))}
        outcome["throttled_until"] = now + error.wait if error.code == THROTTLED else 0
    due_at = max(now + pause, not_before) + random.randrange(_JITTER)
    with claim.writing(due_at=due_at, not_before=not_before, lease=None, lease_until=0, **outcome):
        pass
