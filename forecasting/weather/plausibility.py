"""Notices a weather forecast that does not fit the latest measurements, as when its unit is wrong.

It is stored and used all the same, since it may be right. The limits were set on the validation years.
"""

from collections.abc import Iterator

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import DAY, HOUR
from forecasting.core.readings import Readings
from forecasting.core.temperature import to_celsius, to_fahrenheit
from forecasting.core.variables import variable_named
from forecasting.errors import Notice
from forecasting.history import History, WeatherIssue

CODE = "weather_forecast_implausible"
COMPARED_DAYS = 14
SEAM_HOURS, SEAM_DEGREES = 2, 10.0
"""A run that goes on from the last measurement must start within this many °C of it."""
SEAM_DAY_DEGREES = 6.0
"""Real runs can be that far off at one hour of the day, so its first day's mean must be this far off too."""
DAY_DEGREES, DEGREES_A_DAY = 10.0, 3.0
"""Its first day's mean must lie within this of the last measured day's, and more for each day between them."""
RANGE_MARGIN = 0.5
"""Another variable must not lie wholly outside its recent range by more than this share of that range."""


def run_warnings(history: History, issue: WeatherIssue, until: int | None = None) -> tuple[Notice, ...]:
    """Compares a run with what ``history`` had measured by ``until``, which is by default the time of its issue."""
    clock = history.settings.clock
    end = clock.floor(issue.issued_at if until is None else until)
    times, found = np.arange(end - COMPARED_DAYS * DAY, end, clock.step), []
    for variable, readings in issue.readings.items():
        values, (low, high) = history.values(variable, int(times[0]), end), history.settings.limits(variable)
        known = (values >= low) & (values <= high)
        if not known.any() or not len(ahead := readings.between(int(times[known][-1]), end + 4 * DAY)):
            continue
        check = _temperature if variable == "temperature" else _other
        for problem in check(history, variable, times[known], values[known], ahead):
            detail = f"The weather forecast issued at {clock.text(issue.issued_at)} {problem} It is used as it is."
            found.append(Notice(CODE, detail))
    return tuple(found)


def _temperature(history: History, variable: str, times: Ints, values: Floats, ahead: Readings) -> Iterator[str]:
    settings, gap = history.settings, int(ahead.starts[0] - times[-1])
    first_day, last_day = ahead.values[ahead.starts < ahead.starts[0] + DAY], values[times > times[-1] - DAY]
    pairs = []
    if gap <= SEAM_HOURS * HOUR and abs(first_day.mean() - last_day.mean()) > SEAM_DAY_DEGREES * settings.degree:
        pairs.append(("starts at", ahead.values[0], "last measurement", np.median(values[-3:]), SEAM_DEGREES))
    limit = DAY_DEGREES + DEGREES_A_DAY * (1 + gap / DAY)
    pairs.append(("starts with a day that averages", first_day.mean(), "last measured day", last_day.mean(), limit))
    for verb, forecast, what, measured, degrees in pairs:
        if abs(forecast - measured) > degrees * settings.degree:
            unit = settings.unit_of(variable)
            other, converted = ("°C", to_fahrenheit(forecast)) if unit == "°F" else ("°F", to_celsius(forecast))
            fits = abs(converted - measured) < abs(forecast - measured) / 2
            remedy = (
                f"It looks like {other}: send it again with temperature_unit." if fits else "Check its unit and place."
            )
            yield f"{verb} {forecast:.1f} {unit}, and the {what} was {measured:.1f} {unit}. {remedy}"
            return


def _other(history: History, variable: str, times: Ints, values: Floats, ahead: Readings) -> Iterator[str]:
    """Sun and cloud can do anything, and so are not judged."""
    judged = variable in history.settings.inputs or variable_named(variable).largest_jump is not None
    low, high = float(values.min()), float(values.max())
    if not judged or low == high or times[-1] - times[0] < 3 * DAY or np.ptp(ahead.starts) < 12 * HOUR:
        return
    outside = max(low - ahead.values.max(), ahead.values.min() - high)
    if outside > RANGE_MARGIN * min(high - low, max(abs(low), abs(high))):
        yield (
            f"gives {variable_named(variable).words} from {ahead.values.min():g} to {ahead.values.max():g}, and the "
            f"last two weeks measured {low:g} to {high:g}. Check its unit."
        )
