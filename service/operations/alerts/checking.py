"""The alerts that take a forecast to find. Workers check each series in turn, and store what they find."""

import logging
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from forecasting.core.clock import HOUR
from forecasting.errors import ForecastingError
from forecasting.totals.gathering import MemberUnavailable
from forecasting.totals.warnings import MemberNotice, lead
from service.counters import uncounted
from service.errors import NotFound
from service.operations.alerts.kinds import OF_WARNINGS, Finding, finding
from service.operations.context import Context
from service.operations.forecasts import accuracy, forecasts
from service.operations.forecasts.accuracy import AccuracyReport
from service.operations.forecasts.forecasts import ServedForecast
from service.storage.alerts import checks
from service.storage.database import take_turns
from service.storage.models import models
from service.storage.outages import outage_of, reason_of
from service.storage.series import series as stored
from service.storage.series.series import Series

log = logging.getLogger(__name__)

OPENS_AT, CLOSES_AT = 0.5, 0.4
"""The chance of passing the capacity. The gap keeps the alert from flickering while a peak is near the limit."""
RECHECK_SECONDS = 10
"""The least time between two checks of a series that keeps changing."""
_BATCH = 20


@dataclass(frozen=True)
class Check:
    peak: ServedForecast | None
    """Tomorrow's."""
    report: AccuracyReport | None


def check_due(context: Context) -> bool:
    """Checks a few of the series that have waited longest, and says whether there were any."""
    now = context.now()
    limits = now - RECHECK_SECONDS, now - 60 * context.settings.alert_check_minutes, _BATCH
    with context.database.read() as connection:
        if not checks.due(connection, *limits):
            return False
    with context.database.write() as connection:
        take_turns(connection, "checks")
        versions = checks.due(connection, *limits)
        checks.mark(connection, versions, now)
        found = stored.by_keys(connection, versions)
    for series in found.values():
        try:
            check(context, series)
        except NotFound:
            continue
        except Exception as error:
            if outage_of(error):
                raise
            log.exception("The forecast of %s could not be checked", series.id)
    return True


def check(context: Context, series: Series) -> Check:
    """Brings the series' alerts up to date, and returns what it worked out on the way."""
    now = context.now()
    with context.database.read() as connection:
        before = {each["code"]: Finding(**each) for each in checks.findings(connection, series.key)}
        active = models.active_ids(connection, [series.key])[series.key]
    peak = report = None
    found: list[Finding] = []
    try:
        with uncounted():
            peak = forecasts.forecast(context, series.id, "peak", with_weather=True, threshold=series.capacity)
            found += _of_warnings(peak, now)
            found += _of_capacity(context, peak, before, now)
            if active.get("next-day") not in (None, active.get("peak")):
                found += _of_warnings(forecasts.forecast(context, series.id, "next-day", with_weather=True), now)
    except NotFound:
        raise
    except MemberUnavailable:
        found.append(finding("no_forecast", now, MemberUnavailable.UNNAMED))
    except ForecastingError as error:
        if active:
            found.append(finding("no_forecast", now, error.detail))
    try:
        report = accuracy.report(context, series.id)
    except ForecastingError as error:
        found.append(finding("not_scored", now, error.detail))
    else:
        drifts = (each.drift for each in report.products)
        found += (finding("accuracy_degraded", now, drift.detail) for drift in drifts if drift and drift.degraded)
    after = {each.code: each._replace(since=before.get(each.code, each).since) for each in reversed(found)}
    if after != before:
        _store(context, series, after.values())
    return Check(peak, report)


def estimated_variables(served: ServedForecast) -> list[str]:
    """Those that had to be estimated while another never was. Empty if all or none were."""
    weather = [point.weather or {} for point in served.forecast.points]
    names = weather[0] if weather else {}
    estimated = [name for name in names if any(each[name].source == "estimated" for each in weather)]
    return estimated if len(estimated) < len(names) else []


def _of_warnings(served: ServedForecast, now: int) -> Iterator[Finding]:
    no_model = served.fallback is not None and served.fallback.reason == "no_model"
    for warning in served.forecast.warnings:
        if isinstance(warning, MemberNotice):
            # Each member has its own alerts, and a key that sees the total may not see the member.
            if warning.code in OF_WARNINGS and warning.code.startswith("member_"):
                yield finding(warning.code, now, lead(warning.code, f"{warning.count:,} of its members"))
        elif warning.code in OF_WARNINGS and not (no_model and warning.code == "fallback"):
            found = finding(warning.code, now, warning.detail)
            yield found._replace(title=_estimated_title(served)) if warning.code == "weather_estimated" else found


def _estimated_title(served: ServedForecast) -> str:
    if lacking := estimated_variables(served):
        return f"No forecast of {', '.join(lacking).replace('_', ' ')}"
    sources = {used.source for point in served.forecast.points for used in (point.weather or {}).values()}
    return "No weather forecast" if sources <= {"estimated"} else "Weather partly estimated"


def _of_capacity(context: Context, peak: ServedForecast, open_codes: Collection[str], now: int) -> Iterator[Finding]:
    """Looks at what is left of today, and then at tomorrow."""
    series, point = peak.series, peak.forecast.points[0]
    if series.capacity is None:
        return
    unit, clock = series.settings.unit, series.clock
    capacity = f"the capacity of {_amount(series.capacity, unit)}"
    least = CLOSES_AT if "over_capacity" in open_codes else OPENS_AT
    if (hours := -((clock.ceil(now) - int(point.start.timestamp())) // HOUR)) > 0:
        # The chance of passing the capacity is ``least`` where this quantile lies on it.
        level = round(1 - least, 2)
        curve = forecasts.forecast(context, series.id, "curve", hours=hours, quantiles=(level,)).forecast
        top = max(curve.points, key=lambda each: each.quantiles[level])
        if top.quantiles[level] > series.capacity:
            detail = (
                f"The load is likely to pass {capacity} today, with {_amount(top.value, unit)} at {top.start:%H:%M}."
            )
            yield finding("over_capacity", now, detail)
    if (chance := point.exceedance_probability or 0.0) >= least:
        detail = (
            f"The peak of {point.start:%Y-%m-%d} is forecast at {_amount(point.value, unit)}, with a chance of "
            f"{chance:.0%} that it passes {capacity}."
        )
        yield finding("over_capacity", now, detail)


def _amount(load: float, unit: str) -> str:
    return f"{load:,.0f} {unit}" if abs(load) >= 1000 else f"{load:.4g} {unit}"


def _store(context: Context, series: Series, found: Collection[Finding]) -> None:
    try:
        with context.database.write() as connection:
            take_turns(connection, "checks")
            checks.store(connection, series.key, [each._asdict() for each in found])
    except Exception as error:
        # A full disk must not keep the console from showing the forecast.
        if not outage_of(error):
            raise
        log.warning("The alerts of %s could not be stored: %s", series.id, reason_of(error))
