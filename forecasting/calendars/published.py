"""A region's calendar for one year, as the installed release of the holidays package gives it."""

import re
import statistics
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cache, lru_cache

import holidays

from forecasting.core.clock import day_date, day_number
from forecasting.errors import UnreadableModel

PUBLIC_HOLIDAYS = "public_holidays"
"""The rules of model format 1: the public holidays, and the country's present weekend in every year."""
WORKING_DAYS = "working_days"
"""The rules of new models: also working weekend days, customary days off, and each year's own weekend."""

MOVED = "Day off in lieu"
"""The name of the days that a government adds to its holidays, where it moves working days to make long breaks."""

CUSTOMARY_CATEGORIES = ("de_facto", "bank", "government", "optional", "half_day")
"""The package's categories of days that may be off although the law does not say so."""
_GENERALLY_OFF = {"DK": "optional", "HK": "optional", "ID": "government", "JP": "bank", "TT": "optional"}
"""Besides ``de_facto``, a country's category whose days most workplaces close on. Set by judgement."""
THIN_SHARE = 1 / 3
"""A national calendar is thin if the median subdivision adds this share to its weekday holidays. Set by judgement."""
_SAMPLED_SUBDIVISIONS = 9
_REFERENCE_YEAR = 2025
"""What holds for a country in every year is judged on this one."""


@dataclass(frozen=True)
class Region:
    country: str | None
    subdivision: str | None = None


@dataclass(frozen=True)
class Year:
    """Days are counted from 1 January 1970."""

    holidays: Mapping[int, str] = field(default_factory=dict)
    """A day off in lieu has the name of its holiday, or is ``MOVED``."""
    customary: Mapping[int, str] = field(default_factory=dict)
    """Further days that are off for some. A model finds out from the load which of them are."""
    worked: frozenset[int] = frozenset()
    """Weekend days that are worked. They may lie in the year before or after."""


@lru_cache(maxsize=4096)
def published(rules: str, region: Region, year: int, language: str | None = None) -> Year:
    if rules not in (PUBLIC_HOLIDAYS, WORKING_DAYS):
        raise UnreadableModel(f"The model needs the calendar rules {rules} of a newer release. Upgrade Clearload.")
    if region.country is None:
        return Year()
    table = _table(region, year, None, language)
    if rules == PUBLIC_HOLIDAYS:
        return Year(_names(table))
    off = _names(table) | dict.fromkeys(_moved(table, region, year, language), MOVED)
    customary: dict[int, str] = {}
    for category in CUSTOMARY_CATEGORIES:
        if category in table.supported_categories:
            names = _names(_table(region, year, category, language))
            if category in ("de_facto", _GENERALLY_OFF.get(table.country)):
                off = names | off
            else:
                customary = names | customary
    worked = frozenset(map(day_number, getattr(table, "weekend_workdays", ())))
    return Year(off, {day: name for day, name in customary.items() if day not in off}, worked)


def weekends(rules: str, region: Region, days: range) -> list[bool]:
    """Whether each day's weekday is part of the weekend, be it worked or not."""
    if region.country is None:
        return [day_date(day).weekday() >= 5 for day in days]
    if rules == PUBLIC_HOLIDAYS:
        weekend = holidays.country_holidays(region.country).weekend
        return [day_date(day).weekday() in weekend for day in days]
    table = holidays.country_holidays(region.country, subdiv=region.subdivision, expand=False)
    return [table.is_weekend(day_date(day)) for day in days]


@lru_cache(maxsize=1024)
def school_holidays(region: Region, year: int) -> frozenset[int]:
    """Empty where the package has none, as for the years that are not yet announced."""
    if region.country is None or "school" not in _country(region.country).supported_categories:
        return frozenset()
    return frozenset(map(day_number, _table(region, year, "school")))


@cache
def school_subdivisions(country: str) -> tuple[str | None, ...]:
    """The subdivisions that have school holidays, with None for the whole country."""
    every = (None, *_country(country).subdivisions)
    years = (_REFERENCE_YEAR, _REFERENCE_YEAR + 1)
    return tuple(each for each in every if any(school_holidays(Region(country, each), year) for year in years))


@cache
def needs_subdivision(country: str) -> bool:
    """Whether so many of the country's holidays are regional that its national calendar is thin."""
    subdivisions = _country(country).subdivisions
    if not subdivisions:
        return False
    national, *regional = (
        {day for day in _table(Region(country, each), _REFERENCE_YEAR, None) if day.weekday() < 5}
        for each in (None, *subdivisions[:: -(-len(subdivisions) // _SAMPLED_SUBDIVISIONS)])
    )
    return statistics.median(len(each - national) for each in regional) >= max(THIN_SHARE * len(national), 1)


def languages(region: Region) -> tuple[str, ...]:
    return _country(region.country).supported_languages if region.country else ()


@cache
def _country(country: str) -> holidays.HolidayBase:
    return holidays.country_holidays(country)


def _moved(table: holidays.HolidayBase, region: Region, year: int, language: str | None) -> list[int]:
    """Where whole breaks are arranged, load falls far more on the holiday itself than on the days added to it."""
    if not table.has_substituted_holidays:
        return []
    proper, label = _table(region, year, None, language, observed=False), table.tr(table.substituted_label)
    words = max(label.split("%s"), key=len)
    return [day_number(day) for day, name in table.items() if day not in proper or words in name]


def _table(
    region: Region, year: int, category: str | None, language: str | None = None, observed: bool = True
) -> holidays.HolidayBase:
    assert region.country is not None
    # Models know holidays by name, so the language must not follow the machine's locale.
    language = language or ("en_US" if "en_US" in languages(region) else _country(region.country).default_language)
    return holidays.country_holidays(
        region.country, subdiv=region.subdivision, years=year, language=language, categories=category, observed=observed
    )


def _names(table: Mapping[date, str]) -> dict[int, str]:
    return {day_number(day): re.sub(r" \(.*", "", name.split("; ")[0]) for day, name in table.items()}
