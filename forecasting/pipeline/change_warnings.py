"""Tells the user that the load has changed, or that a day was taken for a day off."""

from collections.abc import Iterator

import numpy as np

from forecasting.core.arrays import Ints
from forecasting.core.clock import day_date
from forecasting.core.numbers import number_text
from forecasting.errors import Notice
from forecasting.features.days_off import FORTNIGHTLY, SEEN, YEARLY
from forecasting.features.shift import Shift
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.prepare import Prepared
from forecasting.series import SeriesSettings

SHIFT_WARNING_DAYS = 14
LARGE_ERROR = 6.0
"""Yesterday's mean error is warned of from this many times the usual. On the validation years that is rare."""
LEAST_ERROR_SHARE = 0.08


def change_warnings(fitted: FittedPipeline, prepared: Prepared, rows: Ints) -> Iterator[Notice]:
    """``rows`` are the days that are forecast."""
    days = prepared.days
    today = days.first_day + prepared.today
    recent = [shift for shift in prepared.learnt.shifts if today - shift.day <= SHIFT_WARNING_DAYS]
    if recent:
        yield Notice("level_shift", _shift_text(recent[-1], days.settings))
    elif size := _large_error(fitted, prepared):
        detail = (
            f"The load on {day_date(today - 1)} was {size:.0f} times as far from its forecast as is usual. If it has "
            "changed for good, the forecast will follow within days. Treat this one with care."
        )
        yield Notice("load_changed", detail)
    reasons = {
        SEEN: "its load looked like that of a weekend",
        YEARLY: "it has been one in earlier years",
        FORTNIGHTLY: "every second one of that weekday has been",
    }
    for day in sorted({today - 1, today, *(days.first_day + rows).tolist()}):
        name = days.almanac.holidays.get(day, "")
        if name in reasons and (name == SEEN or day - days.first_day in rows):
            detail = (
                f"{day_date(day)} is taken for a day off, because {reasons[name]}. To say otherwise, enter an event of "
                "the kind working_day."
            )
            yield Notice("day_off_inferred", detail)


def _large_error(fitted: FittedPipeline, prepared: Prepared) -> float:
    """Yesterday's mean absolute error over the usual, or 0 if it is not large."""
    row = prepared.today - 1
    errors, load = np.abs(prepared.learnt.errors[-1]), prepared.days.load[row]
    known = prepared.days.measured[row] & ~np.isnan(errors)
    if not known.any() or fitted.scale.in_load(errors, load)[known].mean() <= LEAST_ERROR_SHARE * np.abs(load).mean():
        return 0.0
    size = float(errors[known].mean() / fitted.usual_error)
    return size if size > LARGE_ERROR else 0.0


def _shift_text(shift: Shift, settings: SeriesSettings) -> str:
    if shift.solar:
        size = f"{number_text(abs(1000 * shift.solar), 3)} {settings.unit} at 1,000 W/m²"
        change = f"{'lower' if shift.solar > 0 else 'higher'} in the sun, by {size}"
    elif shift.offset:
        change = f"{number_text(abs(shift.offset), 4)} {settings.unit} {'higher' if shift.offset > 0 else 'lower'}"
    else:
        change = f"{abs(shift.ratio - 1):.0%} {'higher' if shift.ratio > 1 else 'lower'}"
    return (
        f"Since {day_date(shift.day)} at {settings.clock.slot_text(shift.slot)} the load has been {change}. The "
        "forecast follows that, with a wider band. If the change is real, train again; if not, check the meter."
    )
