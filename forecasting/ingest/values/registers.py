"""Recognises a meter's register, which counts energy up for ever, and takes the load from its differences."""

from dataclasses import dataclass

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.core.clock import HOUR
from forecasting.errors import InvalidInput
from forecasting.ingest import names
from forecasting.ingest.context import Context
from forecasting.ingest.table import Column
from forecasting.ingest.values.units import Unit
from forecasting.ingest.wording import counted, quoted

# These are set by judgement.
LONGEST_RISE = 18 * HOUR
"""Real load rises for less than this: at most from before dawn to the evening peak."""
LONGEST_RISE_OF_POWER = 48 * HOUR
"""A column that calls itself load or power, and stays under LOW_LEVEL typical steps, is believed for longer."""
LOW_LEVEL = 100
MOST_FALLS = 1 / 8
"""A register falls at most once for every eight rises. Load falls about as often as it rises."""
FAR_ABOVE_STEPS = 5000
"""A level of this many typical steps marks a register in a file that is too short for other signs."""
FEWEST_FOR_LEVEL = 12
"""With fewer readings than this, a large load on a plateau may look the same, so the sender is only warned."""
FAST, IMPOSSIBLE = 10, 500
"""Multiples of a busy hour's rate: a catch-up after false readings, and the jump to another meter's count."""
_BINARY_DIALS = (2.0**16, 2.0**24, 2.0**31, 2.0**32)
_SMALLEST_DIAL = 1000


@dataclass(frozen=True)
class _Steps:
    """The energy between each reading and the next."""

    energy: Floats
    valid: Bools
    resets: Bools
    """Falls to under half of the count, other than rollovers and false readings."""
    lasting_falls: Bools
    """All other falls that the next readings do not undo."""
    gentle: Bools
    """Steps, up or down, of a size that load could have."""


def check_not_register(times: Ints, values: Floats, unit: Unit | None, column: Column, context: Context) -> None:
    """Refuses values that count up, unless the sender has said that they only look so."""
    moves = np.diff(values)
    rises, falls = int((moves > 0).sum()), int((moves < 0).sum())
    if context.options.cumulative is False or rises < 2 or falls > max(2, 2 * MOST_FALLS * rises):
        return
    steps = _steps(times, values)
    gained, lost = steps.energy[steps.valid].sum(), -moves[steps.lasting_falls].sum()
    if lost > gained / 10 or (steps.resets | steps.lasting_falls).sum() > max(1, MOST_FALLS * rises) or gained <= 0:
        return
    rates = (steps.energy / np.diff(times))[steps.valid]
    # Made-up data for a first trial is often a straight ramp, or a sawtooth of them.
    is_ramp = np.median(rates) > 0 and np.isclose(rates, np.median(rates)).mean() > 0.8
    is_energy = unit.quantity == "energy" if unit else names.ENERGY(column.name)
    is_named = names.REGISTER(column.title) and (unit is None or is_energy)
    level = np.median(values) / (gained / len(rates))
    if level < LOW_LEVEL and np.median(values) == values.min():
        # An idle load that starts up once, as a charger does.
        return
    says_power = unit.quantity == "power" if unit else names.LOAD(column.name) and not names.CONSUMPTION(column.name)
    longest = LONGEST_RISE_OF_POWER if says_power and not is_energy and level < LOW_LEVEL else LONGEST_RISE
    is_long = times[-1] - times[0] >= longest and len(values) > 4 and rises > 2 * falls
    is_high = level > FAR_ABOVE_STEPS and not falls and (is_energy or is_named or not says_power)
    detail = f"{quoted(column.name)} keeps rising, from {values[0]:.10g} to {values[-1]:.10g}, like a meter's register."
    remedy = "Pass cumulative=true to store the differences between its readings, or cumulative=false if it is the load"
    if (
        (is_long and (not is_ramp or (is_energy and not falls)))
        or (is_named and (is_high or (len(values) > FEWEST_FOR_LEVEL and not falls)))
        or (is_high and len(values) >= FEWEST_FOR_LEVEL)
    ):
        raise InvalidInput(f"{detail} {remedy}.", code="cumulative_load")
    if is_high:
        context.warn("cumulative_load", f"{detail} If it is one, delete these observations and pass cumulative=true.")


def differences(times: Ints, values: Floats, column: Column, context: Context) -> tuple[Floats, Bools]:
    """The energy from each reading to the next, and whether it is known."""
    steps, name, clock = _steps(times, values), quoted(column.name), context.settings.clock
    valid, falls = steps.valid, int((steps.gentle & (steps.energy < 0)).sum())
    if falls > max(2, MOST_FALLS * (steps.energy > 0).sum()):
        valid = valid | steps.gentle
        detail = f"{name} falls {falls:,} times, so it was taken for a net register, and its falls for negative load."
        context.warn("register_falls", f"{detail} If it is no register, delete these and leave out cumulative.")
    if (broken := np.flatnonzero(~valid)).size:
        first = broken[0]
        context.warn(
            "register_breaks",
            f"{name} is reset, steps back or jumps in {counted(len(broken), 'step')}, whose load was left out. The "
            f"first is from {values[first]:.10g} to {values[first + 1]:.10g} at {clock.text(times[first + 1])}.",
        )
    # The difference of two large floats has noise in its last digits.
    decimals = 13 - int(np.log10(max(np.abs(values).max(), 1)))
    return np.round(steps.energy, decimals), valid


def _steps(times: Ints, values: Floats) -> _Steps:
    energy, seconds = np.diff(values), np.diff(times)
    rates = energy / seconds
    busy = np.quantile(rates[rates > 0], 0.9, method="lower") if (rates > 0).any() else np.inf
    false = _false_readings(values, rates, busy)
    falls = (energy < 0) & ~false
    wrapped = energy + _dial(values[:-1])
    rolls = falls & (wrapped >= 0) & (wrapped / seconds < FAST * busy) & (values[1:] < values[:-1] / 10)
    resets = falls & ~rolls & (values[1:] < values[:-1] / 2) & (-rates > 2 * busy)
    if resets.sum() > rolls.sum():
        # A counter that starts again each day may happen to end near a round number.
        rolls, resets = np.zeros_like(rolls), resets | rolls
    valid = ~false & (rolls | ~falls) & (rates < IMPOSSIBLE * busy)
    gentle = (np.abs(rates) < FAST * busy) & ~resets
    return _Steps(np.where(rolls, wrapped, energy), valid, resets, falls & ~rolls & ~resets, gentle)


def _dial(counts: Floats) -> Floats:
    """The count at which a register that is near its end starts again from zero, else NaN."""
    dials = 10 ** (np.floor(np.log10(np.maximum(counts, 1))) + 1)
    for binary in _BINARY_DIALS:
        dials = np.where((counts < binary) & (counts > 0.9 * binary), binary, dials)
    return np.where((counts > 0.9 * dials) & (dials >= _SMALLEST_DIAL), dials, np.nan)


def _false_readings(values: Floats, rates: Floats, busy: float) -> Bools:
    """The steps into and out of readings that leave the count and return to it, or that stick and catch up."""
    moving = np.flatnonzero(rates)
    leaves, returns = moving[:-1], moving[1:]
    before, during, after = values[leaves], values[returns], values[returns + 1]
    is_dip = (during < before) & (after >= before) & ((returns == leaves + 1) | (rates[returns] > FAST * busy))
    is_spike = (after < during) & (after >= before) & (rates[leaves] > FAST * busy) & (before > 0)
    # The return from one dip, followed by the fall into the next, is no spike.
    is_spike[1:] &= ~is_dip[:-1]
    is_stuck = (returns > leaves + 2) & (rates[leaves] > 0) & (rates[returns] > FAST * busy)
    chosen, firsts = is_dip | is_spike | is_stuck, leaves + (is_stuck & ~is_spike)
    edges = np.bincount(firsts[chosen], minlength=len(values)) - np.bincount(returns[chosen] + 1, minlength=len(values))
    return np.cumsum(edges)[:-1] > 0
