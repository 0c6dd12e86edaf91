"""Warnings that a calendar may lack days off, or is no longer the one that a model was trained with."""

from forecasting.calendars.published import WORKING_DAYS, needs_subdivision, published, school_holidays
from forecasting.calendars.trained import Match
from forecasting.core.clock import day_date
from forecasting.errors import Notice
from forecasting.request import Request
from forecasting.series import SeriesSettings


def calendar_warnings(settings: SeriesSettings, request: Request) -> list[Notice]:
    if settings.country is None:
        return []
    days, region, found = _days(settings, request), settings.region, []
    place = "/".join(filter(None, (settings.country, settings.subdivision)))
    for year in range(day_date(days[0]).year, day_date(days[-1]).year + 1):
        holidays = published(WORKING_DAYS, region, year).holidays
        if not holidays or (settings.school_holidays and not school_holidays(region, year)):
            detail = (
                f"The calendar of {place} has no {'school' if holidays else 'public'} holidays in {year}. Upgrade the "
                "holidays package, or enter them as events."
            )
            found.append(Notice("calendar_empty", detail))
    if settings.subdivision is None and needs_subdivision(settings.country):
        detail = (
            f"Many holidays in {place} are regional, and are forecast as working days. Give the series the "
            "subdivision that has most of its load, and train a new model."
        )
        found.append(Notice("calendar_thin", detail))
    return found


def changed_holidays(match: Match, settings: SeriesSettings, request: Request) -> list[Notice]:
    """What a new release of the holidays package has changed for this forecast."""
    if match.lost:
        change = f"no longer lists {', '.join(map(repr, match.lost))}, so what the model learnt of that is not used"
    elif changed := sorted(match.changed.intersection(_days(settings, request))):
        change = f"has changed whether {day_date(changed[0])} is a holiday, and the forecast follows it"
    else:
        return []
    return [Notice("holidays_changed", f"Since training, the holidays package {change}. Train a new model.")]


def _days(settings: SeriesSettings, request: Request) -> range:
    return range(settings.clock.day_of(request.start), settings.clock.day_of(request.end - 1) + 1)
