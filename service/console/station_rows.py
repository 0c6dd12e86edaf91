"""How fresh each station's weather is."""

from collections.abc import Iterable
from dataclasses import dataclass

from forecasting.core.clock import HOUR
from forecasting.weather.warnings import SILENT_HOURS
from service.operations.weather.stations import StationOverview


@dataclass(frozen=True)
class StationRow:
    overview: StationOverview
    measured_until: int | None
    concerns: list[str]


def station_rows(overviews: Iterable[StationOverview], now: int) -> list[StationRow]:
    return [_row(overview, now) for overview in overviews]


def _row(overview: StationOverview, now: int) -> StationRow:
    clock, run, concerns = overview.station.clock, overview.newest_run, []
    # A reading is stored only once it has begun, and a coarse one may end after now.
    until = min(max(span.end for span in overview.spans.values()), now) if overview.spans else None
    if until is None:
        concerns.append("No measurements")
    elif now - until > SILENT_HOURS * HOUR:
        concerns.append("Measurements are late")
    if run is None or run.end <= now:
        concerns.append("No weather forecast")
    elif run.end < clock.day_start(clock.day_of(now) + 2):
        concerns.append("Tomorrow is not covered")
    if overview.fetch and overview.fetch.status == "off":
        concerns.append("Fetching is off")
    elif overview.fetch and overview.fetch.fetch.error:
        concerns.append("The last fetch failed")
    return StationRow(overview, until, concerns)
