"""The base regression's feature blocks: load, calendar and weather terms for a linear model of each interval.

The terms of a block share a ridge penalty. A factor on a term, such as the 0.5 in ``0.5 * yesterday``, is a prior: it
says how strong an effect to expect before seeing data. The factors were chosen on the validation years.
"""

from forecasting.features.blocks import BlockName, named
from forecasting.features.linear import calendar, inputs, load, sun, weather  # noqa: F401  (importing them defines their blocks)
from forecasting.features.linear.registry import LINEAR
from forecasting.features.preprocessing import Preprocessing

__all__ = ["LINEAR", "chosen_blocks"]


def chosen_blocks(fitted: Preprocessing) -> list[BlockName]:
    """The blocks that a new model is trained on."""
    names = named("load_yesterday load_two_days_back load_last_week load_like_days load_by_day_type load_shape")
    names += named("load_level last_readings earlier_nights yesterday_profile")
    if fitted.seasonal:
        names += named("load_by_weekday yesterday_by_weekday")
    names += named("weekday holiday holiday_near clock_change")
    if fitted.seasonal:
        names += named("year_end season_detail season season_weekend")
    names += calendar.regional_blocks(fitted)
    names += named("daylight") if fitted.coordinates else []
    names += named("solar_output") if fitted.solar else []
    names += [BlockName("event", event) for event in fitted.events]
    for variable in fitted.variables:
        names += _temperature_blocks(fitted) if variable == "temperature" else _other_blocks(fitted, variable)
    return names


def _temperature_blocks(fitted: Preprocessing) -> list[BlockName]:
    names = named("temperature temperature_built_up temperature_of_day temperature_before temperature_last_night")
    names += named("temperature_day_off")
    if len(fitted.knots) > 1:
        names += named("temperature_soon temperature_course temperature_course_before heat_spell")
        names += named("temperature_season") if fitted.seasonal else []
    return names


def _other_blocks(fitted: Preprocessing, variable: str) -> list[BlockName]:
    if variable in fitted.proxies:
        return named("load_proxy load_proxy_errors load_proxy_of_day", variable)
    names = named("variable strong_wind" if variable == "wind_speed" else "variable", variable)
    return names + (named("variable_of_day", variable) if fitted.seasonal else [])
