"""Abdel-Aal's inputs: the load profile so far, temperatures and the type of day (Tables II and VI)."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from string import ascii_uppercase

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.core.clock import Clock
from forecasting.features.days import Samples
from forecasting.series import SeriesSettings

DAY_TYPES = ("WRK", "SAT", "SUN", "HOLI")
FLAGS = (*DAY_TYPES, "PWRK")
"""The inputs that are either 0 or 1."""
_SMOOTHING_HOURS = 3
"""The extended inputs smooth the temperature over this many hours. Set by judgement."""


@dataclass(frozen=True)
class ProfileInput:
    """One column of a block of inputs that are computed together."""

    words: str
    variable: str | None
    """``load``, ``temperature``, or None for the calendar."""
    block: Callable[[Samples, Floats], Floats]
    """Takes the samples and today's load, and gives (samples, columns)."""
    column: int

    def meaning(self, settings: SeriesSettings) -> str:
        return f"{self.words} ({settings.unit_of(self.variable)})" if self.variable else self.words


def next_day_inputs(clock: Clock, slot: int, temperature: bool, extended: bool = False) -> list[str]:
    """Table II. Below an hour, the profile stays hourly, and yesterday's same and last intervals join it."""
    names = [*_hours("L", 24), *_intervals("L", clock, [slot, clock.slots - 1])]
    names += ["Tmin", "Tmax", "ETmin", "ETmax"] if temperature else []
    return _distinct([*names, *DAY_TYPES, *(_extension(clock, slot, temperature) if extended else ())])


def next_step_inputs(clock: Clock, slot: int, temperature: bool, extended: bool = False) -> list[str]:
    """Table VI. Below an hour, the last three intervals and yesterday's around this one join the hourly profile."""
    recent = [slot - 3, slot - 2, slot - 1]
    yesterday = [slot - 1, slot, *(clock.slots + each for each in recent)]
    names = [*_hours("L", 24), *_hours("NL", slot // clock.per_hour)]
    names += [*_intervals("L", clock, yesterday), *_intervals("NL", clock, recent)]
    names += ["Ta", "ETa", "WRK"] if temperature else ["WRK"]
    if extended:
        names += [*DAY_TYPES, *_extension(clock, slot, temperature), *_intervals("WL", clock, [slot - 1])]
    return _distinct(names)


def event_inputs(clock: Clock, slot: int, events: int, step: bool) -> list[str]:
    """Beyond the paper: each event at this interval, and at the intervals whose load the forecast leans on."""
    today, yesterday = ([slot, slot - 1], [slot, clock.slots + slot - 1]) if step else ([slot], [slot, clock.slots - 1])
    return _distinct(
        name
        for letter in ascii_uppercase[:events]
        for name in (*_intervals(f"EV{letter}", clock, today), *_intervals(f"PEV{letter}", clock, yesterday))
    )


def profile_inputs(
    names: Sequence[str], samples: Samples, today: Floats, growth: Floats | float = 1.0, events: tuple[str, ...] = ()
) -> Floats:
    """(names, samples), with loads multiplied by ``growth``. ``today`` is (samples, slots)."""
    known = catalogue(samples.settings.clock, events)
    wanted = [known[name] for name in names]
    blocks = {block: block(samples, today) for block in {each.block for each in wanted}}
    values = np.array([blocks[each.block][:, each.column] for each in wanted], float).reshape(len(names), len(samples))
    values[np.array([each.variable == "load" for each in wanted], bool)] *= growth
    return values


@lru_cache(maxsize=64)
def catalogue(clock: Clock, events: tuple[str, ...] = ()) -> dict[str, ProfileInput]:
    """Every input by name. As in the paper, L1 is the hour that ends at 01:00."""
    found = {}

    def add(variable: str | None, block: Callable[[Samples, Floats], Floats], words: dict[str, str]) -> None:
        for column, name in enumerate(words):
            found[name] = ProfileInput(words[name], variable, block, column)

    def spans(prefix: str, words: str, clock: Clock) -> dict[str, str]:
        times = [f"{clock.slot_text(slot)}–{clock.slot_text(slot + 1)}" for slot in range(clock.slots)]
        return dict(zip(_intervals(prefix, clock, range(clock.slots)), map(words.format, times), strict=True))

    for each, summary in ((Clock(clock.timezone, 3600), _hourly), (clock, np.asarray)):
        add("load", _then(summary, lambda samples, _: samples.load(1)), spans("L", "load at {} the day before", each))
        add("load", _then(summary, lambda _, today: today), spans("NL", "load at {} on the day", each))
    add("load", lambda samples, _: samples.load(7), spans("WL", "load at {} a week before", clock))
    for back, prefix, day in ((1, "T", "the day before"), (0, "ET", "on the day")):
        kinds = {"min": "lowest", "max": "highest", "a": "average"}
        add("temperature", _extremes(back), {prefix + key: f"{kind} temperature {day}" for key, kind in kinds.items()})
        add("temperature", _smoothed(back), spans(prefix, f"temperature of the hours up to {{}} {day}", clock))
    flags = (
        "1 on a working day",
        "1 on a Saturday, or the first day of the local weekend",
        "1 on a Sunday, or the last day of the local weekend",
        "1 on a public holiday",
    )
    add(None, _day_types, {name: f"{flag}, else 0" for name, flag in zip(DAY_TYPES, flags, strict=True)})
    add(None, _worked_yesterday, {"PWRK": "1 if the day before was a working day, else 0"})
    for letter, event in zip(ascii_uppercase, events, strict=False):
        for back, prefix, day in ((0, "EV", "on the day"), (1, "PEV", "the day before")):
            shares = spans(prefix + letter, f"share of {{}} {day}", clock)
            add(None, _event(event, back), {name: f'{words} covered by "{event}"' for name, words in shares.items()})
    return found


def _extension(clock: Clock, slot: int, temperature: bool) -> list[str]:
    """Beyond the paper: the hourly temperatures that it names as future work, and the week's rhythm."""
    prefixes = ("WL", "T", "ET") if temperature else ("WL",)
    return ["PWRK", *(name for prefix in prefixes for name in _intervals(prefix, clock, [slot]))]


def _hours(prefix: str, count: int) -> list[str]:
    return [f"{prefix}{hour}" for hour in range(1, count + 1)]


def _intervals(prefix: str, clock: Clock, slots: Iterable[int]) -> list[str]:
    """Those that lie within the day. An interval shorter than an hour is named by its start, as in L_0915."""
    inside = [slot for slot in slots if 0 <= slot < clock.slots]
    if clock.per_hour == 1:
        return [f"{prefix}{slot + 1}" for slot in inside]
    return [f"{prefix}_{clock.slot_text(slot).replace(':', '')}" for slot in inside]


def _distinct(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(names))


def _then(
    summary: Callable[[Floats], Floats], block: Callable[[Samples, Floats], Floats]
) -> Callable[[Samples, Floats], Floats]:
    return lambda samples, today: summary(block(samples, today))


def _hourly(load: Floats) -> Floats:
    return load.reshape(len(load), 24, load.shape[1] // 24).mean(axis=2)


def _extremes(back: int) -> Callable[[Samples, Floats], Floats]:
    def block(samples: Samples, _: Floats) -> Floats:
        temperature = samples.weather("temperature", back)
        return np.column_stack([temperature.min(axis=1), temperature.max(axis=1), temperature.mean(axis=1)])

    return block


def _smoothed(back: int) -> Callable[[Samples, Floats], Floats]:
    return lambda samples, _: samples.weather("temperature", back, _SMOOTHING_HOURS)


def _event(name: str, back: int) -> Callable[[Samples, Floats], Floats]:
    return lambda samples, _: samples.event(name, back)


def _day_types(samples: Samples, _: Floats) -> Floats:
    calendar = samples.calendar
    weekend, goes_on = calendar.weekend & ~calendar.holiday, calendar.shifted(1).weekend
    return np.column_stack([~calendar.day_off, weekend & goes_on, weekend & ~goes_on, calendar.holiday]).astype(float)


def _worked_yesterday(samples: Samples, _: Floats) -> Floats:
    return (~samples.calendar.shifted(-1).day_off)[:, None].astype(float)
