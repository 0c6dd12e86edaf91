"""The backbone's inputs: load, weather and calendar terms for a linear model of each interval."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from forecasting.arrays import Floats, Ints
from forecasting.clock import DAY
from forecasting.days import Cases, Days
from forecasting.features.like_days import like_day_weights
from forecasting.features.scale import LoadScale

SEASONAL_DAYS = 400
"""With less history, the time of year cannot be told from chance."""
MOST_EVENTS = 20


@dataclass(frozen=True)
class Block:
    """Terms that belong together."""

    name: str
    driver: str
    words: str
    values: Floats
    """(terms, cases, slots), or (terms, cases) where every slot has the same."""


@dataclass(frozen=True)
class Design:
    """What the terms depend on, as found in training. Terms are scaled so that one penalty suits all."""

    scale: LoadScale
    load_deviation: float
    variables: tuple[str, ...]
    centres: tuple[float, ...]
    deviations: tuple[float, ...]
    knots: Floats
    """Of standardised temperature."""
    seasonal: bool
    holidays: tuple[str, ...]
    events: tuple[str, ...]

    @classmethod
    def fit(cls, days: Days, rows: Ints) -> "Design":
        scale, calendar = LoadScale.fit(days.target), days.cases(rows).calendar
        seasonal = len(rows) >= SEASONAL_DAYS and len(np.unique(calendar.month)) == 12
        weather = {name: days.weather.get(name)[0, rows] for name in days.variables}
        centres = {name: float(values.mean()) for name, values in weather.items()}
        deviations = {name: float(values.std() or 1) for name, values in weather.items()}
        knots = np.empty(0)
        if "temperature" in weather:
            levels = [0.1, 0.3, 0.5, 0.7, 0.85, 0.95] if len(rows) >= 300 else [0.5]
            knots = (np.quantile(weather["temperature"], levels) - centres["temperature"]) / deviations["temperature"]
        scaled = scale.forward(days.load)
        seen = {name: grid[rows].sum() for name, grid in days.events.items() if grid[rows].any()}
        return cls(
            scale,
            float(np.abs(scaled[rows] - scaled[rows - 7]).mean()) + 1e-6,
            days.variables,
            tuple(centres.values()),
            tuple(deviations.values()),
            knots,
            seasonal,
            tuple(np.unique(calendar.holiday_name[calendar.holiday]).tolist()),
            tuple(sorted(seen, key=lambda name: -seen[name])[:MOST_EVENTS]),
        )

    def base(self, cases: Cases) -> Floats:
        """(cases, slots): the scaled load of the same interval, averaged over the last week. The terms add to it."""
        return self.scale.forward(cases.past[:, 1:]).mean(axis=1)

    def blocks(self, cases: Cases) -> list[Block]:
        found = [*self._load(cases), *self._calendar(cases), *self._events(cases)]
        for variable in self.variables:
            found += self._temperature(cases) if variable == "temperature" else self._other_weather(cases, variable)
        return found

    def standard(self, cases: Cases, variable: str, back: int = 0, half_life: float = 0) -> Floats:
        index = self.variables.index(variable)
        return (cases.weather(variable, back, half_life) - self.centres[index]) / self.deviations[index]

    def _load(self, cases: Cases) -> Iterator[Block]:
        past, hour = self.scale.forward(cases.past) / self.load_deviation, cases.settings.clock.per_hour
        base = past[:, 1:].mean(axis=1)
        one, two, seven, eight = (past[:, -back] - base for back in (1, 2, 7, 8))

        def block(name: str, words: str, *terms: Floats) -> Block:
            return Block(name, "recent_load", words, np.array(terms))

        yield block("load_yesterday", "load at the same time yesterday", one)
        yield block("load_two_days_back", "load at the same time two days back", two)
        yield block("load_last_week", "load at the same time seven and eight days back", seven, eight)
        yield block(
            "load_shape",
            "last week's load at this time, against its average",
            0.3 * (base - base.mean(axis=1, keepdims=True)),
        )
        like = np.einsum("cb,cbs->cs", like_day_weights(cases), past) - base
        off, was_off = cases.calendar.day_off[:, None], cases.calendar.shifted(-1).day_off[:, None]
        yield block("load_like_days", "load at the same time on the last like days, working or off", like)
        yield block("load_by_day_type", "earlier load, where a day off is involved", 0.5 * one * (off != was_off), 0.5 * like * off)
        yield block("load_level", "last week's average load", 0.3 * base.mean(axis=1))
        yield block("last_readings", "the last readings of yesterday", one[:, -1], one[:, -2], one[:, -hour - 2])
        yield block("earlier_nights", "the last readings two and eight days back", two[:, -1], eight[:, -1])
        profile = one.reshape(len(cases), 12, -1).mean(axis=2).T
        yield block("yesterday_profile", "yesterday's load in steps of two hours", *(0.5 * profile))

    def _calendar(self, cases: Cases) -> Iterator[Block]:
        today = cases.calendar
        holiday = {back: today.shifted(-back).holiday for back in range(-1, 9)}
        working = ~today.weekend

        def block(name: str, words: str, *terms: np.ndarray) -> Block:
            return Block(name, "calendar", words, 2 * np.array(terms, float).reshape(len(terms), len(cases)))

        yield block("weekday", "the day of the week", *(today.weekday == np.arange(7)[:, None]), today.day_off)
        yield block(
            "holiday",
            "a holiday, and which",
            holiday[0] & working,
            holiday[0],
            *((today.holiday_name == name) & working for name in self.holidays),
        )
        worked = [holiday[back] & ~today.shifted(-back).weekend for back in range(1, 9)]
        yield block(
            "holiday_near",
            "a holiday tomorrow or in the last week, or a bridge day",
            *(holiday[-1] & working, holiday[-1], worked[0], worked[0] & working, worked[1], worked[6], worked[7]),
            np.sum(worked[:7], axis=0),
            today.bridge,
        )
        if self.seasonal:
            ends = today.year_end == np.arange(10)[:, None]
            closed = [(each.year_end >= 0) & ~each.day_off for each in map(today.shifted, range(-1, -8, -1))]
            yield block(
                "year_end",
                "the days from 24 December to 2 January",
                *(ends & working),
                ends.any(axis=0) & ~today.day_off,
                ends.any(axis=0),
                *(closed[0], closed[6], np.mean(closed, axis=0) * 3),
            )
            waves = [wave(turns * today.season) for turns in range(1, 5) for wave in (np.cos, np.sin)]
            yield block(
                "season",
                "the time of year",
                *waves,
                *(wave * today.day_off for wave in waves[:4]),
                *(wave * today.shifted(-1).day_off for wave in waves[:2]),
            )
        noons = (today.days[:, None] - np.arange(8)) * DAY + DAY // 2
        offsets = cases.settings.clock.offsets(noons) / 3600
        yield block(
            "clock_change",
            "a clock change in the last week",
            offsets[:, 0] - offsets[:, 1],
            offsets[:, 0] - offsets[:, 1:].mean(axis=1),
        )

    def _events(self, cases: Cases) -> Iterator[Block]:
        for name in self.events:
            cover = np.array([cases.event(name, back) for back in range(8)])
            terms = [cover[0], cover[0] * cases.calendar.day_off[:, None], cover[1], cover[7], cover[1:].mean(axis=0)]
            yield Block(f"event {name}", "events", f"the event {name}, now and in the last week", 3 * np.array(terms))

    def _hinges(self, values: Floats, every: int = 1) -> Floats:
        knots = self.knots[(len(self.knots) > 1) * (every - 1) :: every].reshape(-1, *[1] * values.ndim)
        return np.concatenate(
            [values[None], np.where(knots < 0, -1, 1) * np.maximum(np.where(knots < 0, -1, 1) * (values - knots), 0)]
        )

    def _temperature(self, cases: Cases) -> Iterator[Block]:
        def at(back: int = 0, half_life: float = 0) -> Floats:
            return self.standard(cases, "temperature", back, half_life)

        def block(name: str, words: str, *terms: Floats) -> Block:
            return Block(name, "temperature", words, np.concatenate(terms))

        now, recent = at(), [self._hinges(at(back, 2)) for back in range(8)]
        yield block("temperature", "the temperature at the time", self._hinges(now), recent[0])
        yield block(
            "temperature_built_up",
            "the temperature over the last hours and days",
            self._hinges(at(0, 10)),
            self._hinges(at(0, 48), 2),
        )
        yield block(
            "temperature_of_day",
            "the day's highest and average temperature",
            self._hinges(now.max(axis=1)),
            self._hinges(now.mean(axis=1)),
        )
        yield block(
            "temperature_before",
            "the temperature that went with the earlier load",
            recent[1],
            self._hinges(at(1, 10), 2),
            self._hinges(at(7, 2), 2),
            self._hinges(at(2, 2), 2),
            np.mean(recent[1:], axis=0),
        )
        yield block(
            "temperature_last_night",
            "yesterday's last and average temperature",
            recent[1][:, :, -1],
            recent[1].mean(axis=2),
        )
        calendar = cases.calendar
        sparse = self._hinges(at(0, 2), 2)
        yield block("temperature_day_off", "the temperature on a day off", 0.5 * sparse * calendar.day_off[:, None])
        if self.seasonal:
            waves = np.array([wave(turns * calendar.season) for turns in (1, 2) for wave in (np.cos, np.sin)])[
                :, :, None
            ]
            week = np.mean([each[0] for each in recent[1:]], axis=0)
            yield block(
                "temperature_season",
                "the temperature at this time of year",
                *(0.5 * waves * each for each in (recent[0][0], at(0, 10), recent[1][0], week)),
            )

    def _other_weather(self, cases: Cases, variable: str) -> Iterator[Block]:
        words = variable.replace("_", " ")
        now, recent = self.standard(cases, variable), [self.standard(cases, variable, back, 1) for back in range(8)]
        terms = [
            now,
            recent[0],
            self.standard(cases, variable, 0, 8),
            recent[1],
            recent[7],
            np.mean(recent[1:], axis=0),
        ]
        if "temperature" in self.variables:
            terms += [recent[back] * self.standard(cases, "temperature", back, 2) * 0.5 for back in (0, 1)]
        yield Block(variable, variable, f"the {words}, now and with the earlier load", np.array(terms))
        daily = [now.mean(axis=1), recent[1].mean(axis=1), recent[1][:, -1]]
        yield Block(f"{variable}_of_day", variable, f"the average {words} of the day and of yesterday", np.array(daily))
