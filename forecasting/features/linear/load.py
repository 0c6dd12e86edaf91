"""Terms from earlier load. Each is a departure from last week's average at that time of day."""

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.features.context import FeatureContext, in_steps
from forecasting.features.level import passing_departure
from forecasting.features.linear.registry import LINEAR

_FRIDAY_TO_MONDAY = np.array([[4], [5], [6], [0]])
"""Each of these days follows the days before in its own way."""


def _stacked(*terms: Floats) -> Floats:
    return np.array(terms, np.float32)


@LINEAR.block("recent_load", "load at the same time yesterday")
def load_yesterday(context: FeatureContext) -> Floats:
    return _stacked(context.departure(1))


@LINEAR.block("recent_load", "load at the same time two days back")
def load_two_days_back(context: FeatureContext) -> Floats:
    return _stacked(context.departure(2))


@LINEAR.block("recent_load", "load at the same time seven and eight days back")
def load_last_week(context: FeatureContext) -> Floats:
    return _stacked(context.departure(7), context.departure(8))


@LINEAR.block("recent_load", "load at the same time on the last similar days, working or off")
def load_like_days(context: FeatureContext) -> Floats:
    return _stacked(context.similar_days)


@LINEAR.block("recent_load", "earlier load, where a day off is involved")
def load_by_day_type(context: FeatureContext) -> Floats:
    off_today, off_yesterday = context.calendar.around.day_off[:2, :, None]
    return _stacked(0.5 * context.departure(1) * (off_today != off_yesterday), 0.5 * context.similar_days * off_today)


@LINEAR.block("recent_load", "last week's load at this time, against its average")
def load_shape(context: FeatureContext) -> Floats:
    return _stacked(0.3 * context.shape)


@LINEAR.block("recent_load", "last week's average load, against the usual")
def load_level(context: FeatureContext) -> Floats:
    return _stacked(0.5 * passing_departure(context))


@LINEAR.block("recent_load", "the last readings of yesterday")
def last_readings(context: FeatureContext) -> Floats:
    yesterday, hour = context.departure(1), context.samples.settings.clock.per_hour
    return _stacked(yesterday[:, -1], yesterday[:, -2], yesterday[:, -hour - 2])


@LINEAR.block("recent_load", "the last readings two and eight days back")
def earlier_nights(context: FeatureContext) -> Floats:
    return _stacked(context.departure(2)[:, -1], context.departure(8)[:, -1])


@LINEAR.block("recent_load", "yesterday's load in steps of two hours")
def yesterday_profile(context: FeatureContext) -> Floats:
    return 0.5 * in_steps(context.departure(1), 12)


@LINEAR.block("recent_load", "earlier load, around the weekend")
def load_by_weekday(context: FeatureContext) -> Floats:
    saturday_to_monday = np.float32(0.3) * (context.calendar.place_in_week == _FRIDAY_TO_MONDAY[1:])
    earlier = _stacked(context.departure(1), context.similar_days, context.departure(7), context.shape)
    return np.concatenate(earlier[:, None] * saturday_to_monday[:, :, None])


@LINEAR.block("recent_load", "yesterday's load, around the weekend")
def yesterday_by_weekday(context: FeatureContext) -> Floats:
    yesterday, weekdays = context.departure(1), np.float32(0.3) * (context.calendar.place_in_week == _FRIDAY_TO_MONDAY)
    return np.concatenate(_stacked(yesterday[:, -1], yesterday.mean(axis=1))[:, None] * weekdays)
