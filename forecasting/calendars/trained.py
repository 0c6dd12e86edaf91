"""What a model remembers of its calendar, so that it survives a release of the holidays package that renames days."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher

from forecasting.calendars.published import Region, languages, published
from forecasting.calendars.rules import CalendarRules
from forecasting.core.clock import day_date

YEARS_AHEAD = 5
"""A model stores the names of the days of so many years after its training."""
LEAST_SIMILARITY = 0.8
"""Two spellings of one name have at least this share of their letters in common. Set by judgement."""


@dataclass(frozen=True)
class Match:
    """A stored calendar, set against the installed package."""

    rules: CalendarRules
    lost: tuple[str, ...] = ()
    """The holidays that the model learnt and that cannot be found any more."""
    changed: frozenset[int] = frozenset()
    """The days that have become holidays since training, or ceased to be."""


@dataclass(frozen=True)
class TrainedCalendar:
    rules: str
    customary: tuple[str, ...] = ()
    holidays: Mapping[int, str] = field(default_factory=dict)
    """By day, from the first year of training to ``YEARS_AHEAD`` after the last."""
    names: tuple[str, ...] | None = None
    """Only for a file of format 1, which stored no days: the holidays that it had learnt by name, if any."""

    @classmethod
    def of(cls, rules: CalendarRules, region: Region, first_day: int, last_day: int) -> "TrainedCalendar":
        years = _years(first_day, last_day, YEARS_AHEAD)
        named = {day: name for year in years for day, name in rules.holidays(region, year).items()}
        return cls(rules.name, rules.customary, named)

    def match(self, region: Region, first_day: int, last_day: int) -> Match:
        """The region and the days are those of the training."""
        rules = CalendarRules(self.rules, self.customary)
        if self.names is not None:
            return self._by_name(self.names, rules, region, first_day, last_day)
        years = _years(first_day, last_day, YEARS_AHEAD)
        today = _named_days(self.rules, region, years)
        votes: dict[str, Counter[str]] = defaultdict(Counter)
        for day in today.keys() & self.holidays.keys():
            votes[today[day]][self.holidays[day]] += 1
        commonest = {name: max(sorted(found), key=found.__getitem__) for name, found in votes.items()}
        rules = replace(
            rules,
            renamed_days={day: name for day, name in self.holidays.items() if today.get(day, name) != name},
            renamed={new: old for new, old in commonest.items() if new != old},
        )
        now = {day: name for year in years for day, name in rules.holidays(region, year).items()}
        learnt = {name for day, name in self.holidays.items() if first_day <= day <= last_day}
        return Match(rules, tuple(sorted(learnt - {*now.values()})), frozenset(now.keys() ^ self.holidays.keys()))

    def _by_name(
        self, names: Collection[str], rules: CalendarRules, region: Region, first_day: int, last_day: int
    ) -> Match:
        def in_training(language: str | None = None) -> dict[int, str]:
            named = _named_days(self.rules, region, _years(first_day, last_day), language)
            return {day: name for day, name in named.items() if first_day <= day <= last_day}

        today = in_training()
        lost = set(names).difference(today.values())
        if not lost:
            return Match(rules)
        # A release that adds English to a country renames all its holidays, and keeps the old names as a translation.
        spellings = {name: {name} for name in today.values() if name not in names}
        for language in languages(region):
            for day, name in in_training(language).items():
                spellings.get(today.get(day, ""), set()).add(name)
        renamed = _paired(spellings, lost)
        return Match(replace(rules, renamed=renamed), tuple(sorted(lost.difference(renamed.values()))))


def _paired(spellings: Mapping[str, Collection[str]], old_names: Collection[str]) -> dict[str, str]:
    """From new names to old ones. A pair is alike, and each of the two is more like the other than like the rest."""
    scores = {
        (new, old): max(_similarity(each, old) for each in spellings[new]) for new in spellings for old in old_names
    }
    pairs: dict[str, str] = {}
    while scores and (best := max(scores.values())) >= LEAST_SIMILARITY:
        tied = sorted(pair for pair, score in scores.items() if score == best)
        new, old = tied[0]
        rivals = [pair for pair in tied if pair[0] == new or pair[1] == old]
        if len(rivals) == 1:
            pairs[new] = old
        taken = {name for pair in rivals for name in pair}
        scores = {pair: score for pair, score in scores.items() if taken.isdisjoint(pair)}
    return pairs


def _similarity(one: str, other: str) -> float:
    """From 0 to 1. A name that only gains or loses words is alike however many they are."""
    one, other = one.casefold(), other.casefold()
    ratio = SequenceMatcher(None, one, other).ratio()
    shorter, longer = sorted((set(one.split()), set(other.split())), key=len)
    return LEAST_SIMILARITY + (1 - LEAST_SIMILARITY) * ratio if shorter <= longer else ratio


def _named_days(rules: str, region: Region, years: range, language: str | None = None) -> dict[int, str]:
    found = (published(rules, region, year, language) for year in years)
    return {day: name for each in found for day, name in (*each.customary.items(), *each.holidays.items())}


def _years(first_day: int, last_day: int, ahead: int = 0) -> range:
    return range(day_date(first_day).year, day_date(last_day).year + ahead + 1)
