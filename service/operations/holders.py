"""Finding, locking and marking the series or the station whose readings a request is about."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import Connection

from forecasting.core.clock import EARLIEST, LATEST
from forecasting.ingest.settings_fit import fits_intervals
from forecasting.series import SeriesSettings
from service.errors import Conflict
from service.storage.forecasts import issued
from service.storage.holders import SERIES, Holder, Kind
from service.storage.series import readings, series
from service.storage.weather import stations, weather

Outcome = Literal["created", "updated", "unchanged"]
"""Of giving a series or a station its settings."""

MEANING = ("timezone", "resolution_minutes", "unit", "temperature_unit")
"""The settings that say what stored numbers mean."""


@dataclass(frozen=True)
class HolderId:
    kind: Kind
    id: str

    def get(self, connection: Connection, *, lock: bool = False) -> Holder:
        return (series.get if self.kind is SERIES else stations.get)(connection, self.id, lock=lock)


def recheck(connection: Connection, holder: Holder, *, lock: bool) -> None:
    """Refuses to go on if it was deleted, or its numbers changed their meaning, since it was read."""
    current = (series.by_key if holder.kind is SERIES else stations.by_key)(connection, holder.key, lock=lock)
    require_same_meaning(current, holder.settings)


def bump(connection: Connection, holder: Holder) -> None:
    """Outdates every cached forecast that depends on it."""
    (series.bump if holder.kind is SERIES else stations.bump)(connection, holder.key)


def stored_variables(connection: Connection, holder: Holder) -> Collection[str]:
    return {*readings.spans(connection, [holder])[holder.key], *weather.variables(connection, holder)}


def changed_meaning(old: SeriesSettings, new: SeriesSettings) -> list[str]:
    return [name for name in MEANING if getattr(old, name) != getattr(new, name)]


def require_same_meaning(holder: Holder, earlier: SeriesSettings) -> None:
    """For work that was done without the lock, before its result is stored."""
    if changed := changed_meaning(earlier, holder.settings):
        noun = holder.kind.noun
        raise Conflict(
            f"The {changed[0]} of the {noun} changed meanwhile. Send the request again.", code=f"{noun}_changed"
        )


def _check_resolution(connection: Connection, holder: Holder, settings: SeriesSettings) -> None:
    """Readings are stored as they came, so any intervals will do that they fit. The models must be trained again."""
    old, new = holder.settings.resolution_minutes, settings.resolution_minutes
    # Weather that is longer than an interval counts as the value at its start.
    unfit = [
        name
        for name, found in readings.read(connection, holder).items()
        if not fits_intervals(found if name == "load" else found.select(found.seconds <= 60 * new), settings)
    ]
    if unfit:
        cause = f"some stored readings of {unfit[0]} do not fit within intervals of {new} minutes"
    elif issued.listed(connection, holder.key, EARLIEST, LATEST, None, None, 1):
        cause = f"forecasts have been issued, and are scored, for intervals of {old} minutes"
    else:
        return
    raise Conflict(
        f"resolution_minutes cannot change from {old} to {new}: {cause}. Send resolution_minutes as {old} (a setting "
        f"left out takes its default), or create another {holder.kind.noun}.",
        code="settings_in_use",
    )


def check_change(connection: Connection, holder: Holder, settings: SeriesSettings, *, trained: bool = False) -> None:
    """Refuses new settings under which what is stored would mean something else."""
    for name in changed_meaning(holder.settings, settings):
        if name == "resolution_minutes":
            _check_resolution(connection, holder, settings)
            continue
        variables = stored_variables(connection, holder)
        in_use = {"unit": "load" in variables, "temperature_unit": "temperature" in variables}
        if trained or in_use.get(name, bool(variables)):
            old, new = getattr(holder.settings, name), getattr(settings, name)
            raise Conflict(
                f"Changing {name} from {old} to {new} would alter the meaning of stored data. "
                f"Send {name} as {old} (a setting left out takes its default), or create another {holder.kind.noun}.",
                code="settings_in_use",
            )
