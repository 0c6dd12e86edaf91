"""A comparison in one sentence."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from forecasting.explanations.comparison import ADJUSTMENTS, CALENDAR, EVENTS, OTHER, Reference
from forecasting.formatting.words import amount_text, cause_words, one_line
from forecasting.series import SeriesSettings

SAME_SHARE = 0.005
"""A change under this share of the load reads as "about the same". These three shares are set by judgement."""
NOTABLE_SHARE = 0.02
"""Where the load stays the same, causes that cancel are named if each moves this share of the load."""
SECOND_SHARE = 0.5
"""A second cause is named, for or against, if it is this share of the first."""

_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_SOURCES = {"measured": "", "forecast": "expected ", "estimated": "estimated "}


@dataclass(frozen=True)
class DayFacts:
    day_off: bool
    holiday: str
    """Its name, or empty."""
    weather: Mapping[str, float]
    """At the interval, or the day's mean. For a peak, the temperature is the day's highest."""
    events: frozenset[str] | None
    """None for a total, whose members each have their own. Its ``weather`` is then empty."""


def summary(
    settings: SeriesSettings,
    product: str,
    start: datetime,
    reference: Reference,
    changes: Mapping[str, float],
    earlier: DayFacts,
    later: DayFacts,
) -> str:
    """Such as "Monday's peak is 1,034 MW above Sunday's, mostly because it is a working day."."""
    sentence = _Sentence(settings, product, start, reference, changes, earlier, later)
    return one_line(sentence.text())


@dataclass(frozen=True)
class _Sentence:
    settings: SeriesSettings
    product: str
    start: datetime
    reference: Reference
    changes: Mapping[str, float]
    earlier: DayFacts
    later: DayFacts

    def text(self) -> str:
        change, level = sum(self.changes.values()), abs(self.reference.value)
        noun, source = self.product if self.product in ("peak", "energy") else "load", _SOURCES[self.reference.source]
        subject = f"{self._day(self.start)}'s {noun}" + (f" at {self.start:%H:%M}" if noun == "load" else "")
        known = f"{self._day(self.reference.start)}'s" + (f" {source}{noun}" if source else "")
        if abs(change) <= SAME_SHARE * level or not float(amount_text(change, self._like).replace(",", "")):
            return f"{subject} is about the same as {known}{self._cancelling(level)}."
        direction = "above" if change > 0 else "below"
        return f"{subject} is {self._amount(change)} {direction} {known}, {self._reasons(change)}."

    def _reasons(self, change: float) -> str:
        """The largest cause that points the way of the change, and the next largest if it matters."""
        ranked = sorted(self.changes, key=lambda cause: -abs(self.changes[cause]))
        along = [cause for cause in ranked if self.changes[cause] * change > 0]
        least = SECOND_SHARE * abs(self.changes[along[0]])
        named = [cause for cause in along[:2] if abs(self.changes[cause]) >= least]
        if named == [OTHER]:
            text = "mostly for reasons that the model cannot name"
        elif OTHER in named:
            text = f"partly {self._because(named[0] if named[1] == OTHER else named[1])}"
        else:
            text = "mostly " * (len(named) == 1) + " and ".join(map(self._because, named))
        against = [cause for cause in ranked if cause not in (*along, OTHER) and abs(self.changes[cause]) >= least]
        return f"{text}, although {self._effect(against[0])}" if against else text

    def _cancelling(self, level: float) -> str:
        causes = sorted((cause for cause in self.changes if cause != OTHER), key=self.changes.__getitem__)
        if min(-self.changes[causes[0]], self.changes[causes[-1]]) <= NOTABLE_SHARE * level:
            return ""
        return f": {self._effect(causes[-1])}, and {self._effect(causes[0])}"

    def _because(self, cause: str) -> str:
        if cause == CALENDAR and self.earlier.day_off != self.later.day_off:
            if self.later.holiday:
                return f"because it is a holiday ({self.later.holiday})"
            if self.earlier.holiday:
                return f"because {self._day(self.reference.start)} is a holiday ({self.earlier.holiday})"
            return "because it is a day off" if self.later.day_off else "because it is a working day"
        return f"because of {self._noun(cause)}"

    def _effect(self, cause: str) -> str:
        amount = self.changes[cause]
        return f"{self._noun(cause)} {'adds' if amount > 0 else 'takes off'} {self._amount(amount)}"

    def _noun(self, cause: str) -> str:
        if cause == CALENDAR:
            if self.earlier.day_off != self.later.day_off:
                day_off = "the holiday" if self.later.holiday else "the day off"
                return day_off if self.later.day_off else "the working day"
            if holiday := self.later.holiday or self.earlier.holiday:
                return f"the calendar ({holiday})"
            is_next_weekday = self._days_apart < len(_WEEKDAYS)
            return "the day of the week" if is_next_weekday else "the calendar"
        if cause == EVENTS:
            if self.earlier.events is None or self.later.events is None:
                return "an event"
            names = sorted(self.earlier.events ^ self.later.events or self.later.events)
            return f"an event ({', '.join(names[:3])})" if names else "an event of the days before"
        if cause == ADJUSTMENTS:
            return "a dispatcher's adjustment"
        return f"the {cause_words(cause)}{self._readings(cause)}"

    def _readings(self, variable: str) -> str:
        """The days before count too, so the sentence gives both readings, and never says that it is warmer."""
        if variable not in self.later.weather:
            return ""
        unit, values = self.settings.unit_of(variable), (self.later.weather[variable], self.earlier.weather[variable])
        places = 1 if max(map(abs, values)) < 10 else 0
        now, before = (f"{value:z,.{places}f}" if unit else amount_text(value, max(values)) for value in values)
        if now == before:
            return " of the hours and days before"
        kind = {"peak": "a high of " if variable == "temperature" else "a mean of ", "energy": "a mean of "}
        unit = "" if not unit else unit if unit == "%" else f" {unit}"
        return f" ({kind.get(self.product, '')}{now}{unit} against {before}{unit})"

    def _amount(self, amount: float) -> str:
        unit = self.settings.energy_unit if self.product == "energy" else self.settings.unit
        return f"{amount_text(abs(amount), self._like)} {unit}"

    def _day(self, time: datetime) -> str:
        return _WEEKDAYS[time.weekday()] if self._days_apart < len(_WEEKDAYS) else f"{time.day} {time:%B}"

    @property
    def _days_apart(self) -> int:
        return (self.start.date() - self.reference.start.date()).days

    @property
    def _like(self) -> float:
        """The load whose decimals the amounts share. Under 1, four digits would be too many for a sentence."""
        larger = max(abs(self.reference.value), abs(self.reference.value + sum(self.changes.values())))
        return larger if larger >= 1 else 10 * larger
