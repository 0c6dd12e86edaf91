"""A trained model, and how to get one."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any, Unpack

import numpy as np
from threadpoolctl import threadpool_limits

from forecasting.calendars.rules import CalendarRules
from forecasting.calendars.trained import Match, TrainedCalendar
from forecasting.core.clock import Moment
from forecasting.core.progress import Progress
from forecasting.errors import InvalidInput, NotEnoughData, Notice
from forecasting.explanations.model import ModelExplanation
from forecasting.features.cleaned_days import training_days
from forecasting.history import History
from forecasting.methods.registry import method_named
from forecasting.methods.regression.past_shifts import at_present_level
from forecasting.methods.regression.selection import with_useful_variables
from forecasting.methods.spec import Params, ParamValue
from forecasting.pipeline.calendar_warnings import changed_holidays
from forecasting.pipeline.forecast import forecast
from forecasting.pipeline.forecaster import Forecaster
from forecasting.pipeline.serving import asked, reported
from forecasting.pipeline.weekly import WeeklyForecaster
from forecasting.request import Options, Request
from forecasting.results import Forecast
from forecasting.series import SeriesSettings
from forecasting.weather.stations import candidates


@dataclass(frozen=True)
class Model:
    method: str
    params: Mapping[str, ParamValue]
    settings: SeriesSettings
    products: tuple[str, ...]
    start: int
    end: int
    """Of the load that it was trained on, in seconds since 1970 UTC."""
    forecaster: Forecaster
    calendar: TrainedCalendar

    @property
    def scores(self) -> dict[str, dict[str, Any]]:
        """Out-of-sample errors for each product, under measured weather.

        Those of ``auto`` come from the folds that also fitted its blend weights, so they are a little optimistic.
        """
        return {product: asdict(self.forecaster.scores[product]) for product in self.products}

    @property
    def weather(self) -> dict[str, Any]:
        """The ``variables`` and inputs that it uses, those ``left_out`` with the reason, and the ``stations``' weights.

        Among the stations, "(own)" is the series' own weather. The weights are those of the temperature, if it is used.
        """
        parts = [self.forecaster.for_product(product) for product in self.products]
        fitted = [part.pipeline for part in parts if not isinstance(part, WeeklyForecaster)]
        variables = list(dict.fromkeys(name for each in fitted for name in each.climate))
        stations = [
            each.sources.stations[name] for each in fitted for name in each.climate if name in each.sources.stations
        ]
        return {
            "variables": variables,
            "left_out": {name: reason for each in fitted for name, reason in each.sources.left_out.items()},
            "stations": dict(stations[0].weights) if stations else {},
        }

    def forecast(
        self, history: History, product: str = "next-day", *, as_of: Moment = "latest", **options: Unpack[Options]
    ) -> Forecast:
        """Uses only the load that had ended by ``as_of``; "latest" is the end of the newest reading."""
        request = asked(history, product, as_of, options)
        if product not in self.products:
            raise InvalidInput(
                f"This {self.method} model serves {', '.join(self.products)}, but not {product}. Use another model.",
                code="product_not_served",
            )
        self._check_settings(history.settings)
        history, warnings = self._under_own_calendar(history, request)
        if self.end > request.as_of:
            detail = (
                f"The model was trained on load up to {self.settings.clock.text(self.end)}, past as_of, so this "
                "forecast looks better than one issued then would have."
            )
            warnings.append(Notice("trained_past_as_of", detail))
        outcome = forecast(self.forecaster.for_product(product), history, request)
        return reported(history, request, self.method, outcome, warnings)

    def explanation(
        self, product: str | None = None, hour: int | None = None, month: int | None = None
    ) -> ModelExplanation:
        return self.forecaster.describe(self.settings).select(product, hour, month)

    def _check_settings(self, given: SeriesSettings) -> None:
        for name in ("timezone", "resolution_minutes", "unit", "temperature_unit"):
            if getattr(given, name) != getattr(self.settings, name):
                raise NotEnoughData(
                    f"The model was trained with {name} {getattr(self.settings, name)}, and the series has "
                    f"{getattr(given, name)}. Train a new model.",
                    code="settings_changed",
                )

    def _under_own_calendar(self, history: History, request: Request) -> tuple[History, list[Notice]]:
        given, own, match = history.settings, self.settings, self._calendar_match
        rules = match.rules if given.region == own.region else CalendarRules(match.rules.name, match.rules.customary)
        warnings = changed_holidays(match, given, request)
        if (given.region, given.school_holidays) != (own.region, own.school_holidays):
            warnings = [
                Notice("holidays_changed", "The holiday calendar has changed since training. Train a new model.")
            ]
        return replace(history, calendar=rules), warnings

    @cached_property
    def _calendar_match(self) -> Match:
        clock = self.settings.clock
        return self.calendar.match(self.settings.region, clock.day_of(self.start), clock.day_of(self.end - 1))


def check_training(history: History, method: str = "auto", params: Params | None = None) -> None:
    """Raises at once what ``train`` would raise about the method, its parameters or the amount of data."""
    chosen = method_named(method)
    chosen.checked_params(params)
    measured = ~np.isnan(history.load)
    days = measured.sum() / history.settings.clock.slots
    # A clock change or a few lost readings must not turn four weeks into too little.
    if days < 0.97 * chosen.min_days:
        raise NotEnoughData(
            f"{method} needs {chosen.min_days} days of load, and there are {days:.1f}. "
            "Upload more history, or widen start and end."
        )
    if chosen.needs_temperature and not any("temperature" in each.weather for each in candidates(history).values()):
        raise _needs_temperature(method)


def train(
    history: History, method: str = "auto", params: Params | None = None, progress: Progress | None = None
) -> Model:
    check_training(history, method, params)
    chosen, days = method_named(method), training_days(history)
    if chosen.needs_temperature and "temperature" not in days.variables:
        raise _needs_temperature(method)
    if len(days.usable_rows) < 12:
        raise NotEnoughData(
            f"Only {len(days.usable_rows)} days have valid load, on themselves and on the day before, along with "
            "their weather. Check the series' quality report, or upload more history."
        )
    checked, (start, end) = chosen.checked_params(params), history.load_span or (0, 0)
    # The matrices are small: more threads only slow them, and many times over on a busy machine.
    with threadpool_limits(1, "blas"):
        days = at_present_level(days)
        if chosen.products != ("weekly",):
            days = with_useful_variables(days, ["temperature"] if chosen.needs_temperature else [])
        forecaster = chosen.train(days, checked, progress or (lambda done: None))
    products = tuple(product for product in chosen.products if product in forecaster.scores)
    start = max(start, history.settings.clock.day_start(days.first_day))
    calendar = TrainedCalendar.of(
        days.almanac.rules, days.settings.region, days.first_day, days.first_day + len(days) - 1
    )
    return Model(method, checked, history.settings, products, start, end, forecaster, calendar)


def _needs_temperature(method: str) -> NotEnoughData:
    return NotEnoughData(f"{method} needs the temperature on most days with load. Upload it, or use another method.")
