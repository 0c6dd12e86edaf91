"""A trained model, and how to get one."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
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
from forecasting.features.days import Days
from forecasting.history import History
from forecasting.methods.borrowing import training as borrowing
from forecasting.methods.borrowing.forecaster import Borrowed
from forecasting.methods.borrowing.lenders import lender_of, obstacle
from forecasting.methods.borrowing.warnings import borrowing_warnings
from forecasting.methods.registry import method_named
from forecasting.methods.regression.past_shifts import at_present_level
from forecasting.methods.regression.selection import with_useful_variables
from forecasting.methods.spec import Method, Params, ParamValue
from forecasting.pipeline.calendar_warnings import changed_holidays
from forecasting.pipeline.forecast import forecast
from forecasting.pipeline.forecaster import Forecaster
from forecasting.pipeline.serving import asked, reported
from forecasting.pipeline.weekly import WeeklyForecaster
from forecasting.request import Options, Request
from forecasting.results import Forecast
from forecasting.series import SeriesSettings
from forecasting.weather.stations import candidates

FEWEST_USABLE_DAYS = 12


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
    lenders: Mapping[str, "Model"] = field(default_factory=dict)
    """The models of other series that it borrowed, by the names that ``like`` gave them. The heaviest is the first."""

    def __repr__(self) -> str:
        clock, unit = self.settings.clock, self.settings.unit
        span = " to ".join(clock.text(time)[:10] for time in (self.start, self.end - 1))
        product = "next-day" if "next-day" in self.products else self.products[0]
        score = self.forecaster.scores[product]
        unit = self.settings.energy_unit if product == "energy" else unit
        error = f"MAE {score.mae:.4g} {unit}" if score.mape is None else f"MAPE {score.mape:.2f}%"
        scored = f", {product} {error}" if score.count else ""
        lent = f", borrowing from {', '.join(self.lenders)}" if self.lenders else ""
        return f"<Model {self.method}, trained on {span}{lent}{scored}>"

    @property
    def borrowed(self) -> dict[str, float]:
        """Each lender's weight in its forecasts. The series' own history has the rest."""
        loans = self.forecaster.terms.loans if isinstance(self.forecaster, Borrowed) else ()
        return {loan.lender: loan.weight for loan in loans}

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
        if self.lenders and product != "weekly":
            lent_until = max(lender.end for lender in self.lenders.values())
            warnings += borrowing_warnings(self.borrowed, (self.start, self.end), lent_until, request.as_of)
        outcome = forecast(self.forecaster.for_product(product), history, request)
        return reported(history, request, self.method, outcome, warnings)

    def explanation(
        self, product: str | None = None, hour: int | None = None, month: int | None = None
    ) -> ModelExplanation:
        return self.forecaster.describe(self.settings).select(product, hour, month)

    def why_not_lent(self, settings: SeriesSettings, params: Params | None = None) -> str | None:
        """Why a series with these settings and these parameters of ``auto`` cannot borrow it; None if it can."""
        return obstacle(self.forecaster, self.settings, settings, (params or {}).get("weather", "all"))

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


Like = Mapping[str, Model]
"""Models of older series that a short history may borrow, by name."""


def check_training(
    history: History, method: str = "auto", params: Params | None = None, *, like: Like | None = None
) -> None:
    """Raises at once what ``train`` would raise about the method, its parameters or the amount of data."""
    chosen = method_named(method)
    chosen.checked_params(params)
    if like and method != borrowing.METHOD:
        raise InvalidInput(
            f"Only {borrowing.METHOD} can borrow from other series, and {method} cannot. Leave out like."
        )
    for name, lender in (like or {}).items():
        if reason := lender.why_not_lent(history.settings, params):
            raise InvalidInput(f"The model of {name} cannot be borrowed: {reason}.", code="cannot_borrow")
    needed = borrowing.FEWEST_DAYS if like else chosen.min_days
    if not _has_days(history, needed):
        remedy = "Upload more history, or widen start and end."
        if method == borrowing.METHOD and not like:
            remedy += f" With an older series in like to borrow from, {borrowing.FEWEST_DAYS} days will do."
        raise NotEnoughData(f"{method} needs {needed} days of load, and there are {_days_of(history):.1f}. {remedy}")
    if chosen.needs_temperature and not any("temperature" in each.weather for each in candidates(history).values()):
        raise _needs_temperature(method)


def train(
    history: History,
    method: str = "auto",
    params: Params | None = None,
    progress: Progress | None = None,
    *,
    like: Like | None = None,
) -> Model:
    """With ``like``, ``auto`` borrows those models for as long as they forecast the load better than its own does."""
    check_training(history, method, params, like=like)
    chosen, lenders = method_named(method), like or {}
    if same_region := [each for each in lenders.values() if each.settings.region == history.settings.region]:
        # A lender knows the holidays by the names that they had in its training.
        history = replace(history, calendar=same_region[0]._calendar_match.rules)
    checked, days, (start, end) = chosen.checked_params(params), training_days(history), history.load_span or (0, 0)
    if lenders:
        fit_own = _has_days(history, chosen.min_days) and len(days.usable_rows) >= FEWEST_USABLE_DAYS
        own = _fit(chosen, days, checked, progress) if fit_own else None
        forecaster = borrowing.borrow(
            history, days, {name: lender_of(each.forecaster) for name, each in lenders.items()}, own
        )
    else:
        forecaster = _fit(chosen, days, checked, progress)
    products = tuple(product for product in chosen.products if product in forecaster.scores)
    start = max(start, history.settings.clock.day_start(days.first_day))
    calendar = TrainedCalendar.of(
        days.almanac.rules, days.settings.region, days.first_day, days.first_day + len(days) - 1
    )
    model = Model(method, checked, history.settings, products, start, end, forecaster, calendar)
    return replace(model, lenders={name: lenders[name] for name in model.borrowed})


def _fit(chosen: Method, days: Days, params: Params, progress: Progress | None) -> Any:
    if chosen.needs_temperature and "temperature" not in days.variables:
        raise _needs_temperature(chosen.name)
    if len(days.usable_rows) < FEWEST_USABLE_DAYS:
        raise NotEnoughData(
            f"Only {len(days.usable_rows)} days have valid load, on themselves and on the day before, along with "
            "their weather. Check the series' quality report, or upload more history."
        )
    # The matrices are small: more threads only slow them, and many times over on a busy machine.
    with threadpool_limits(1, "blas"):
        days = at_present_level(days)
        if chosen.products != ("weekly",):
            days = with_useful_variables(days, ["temperature"] if chosen.needs_temperature else [])
        return chosen.train(days, params, progress or (lambda done: None))


def _days_of(history: History) -> float:
    return float((~np.isnan(history.load)).sum() / history.settings.clock.slots)


def _has_days(history: History, days: int) -> bool:
    # A clock change or a few lost readings must not turn enough days into too few.
    return _days_of(history) >= days - max(0.03 * days, 0.1)


def _needs_temperature(method: str) -> NotEnoughData:
    return NotEnoughData(f"{method} needs the temperature on most days with load. Upload it, or use another method.")
