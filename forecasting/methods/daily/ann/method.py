"""Sigmoid perceptrons for peak, total and hourly load (Park et al., IEEE Trans. Power Systems, 1991)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from forecasting.core.arrays import Ints
from forecasting.core.progress import Progress, part_of
from forecasting.core.score import Score
from forecasting.explanations.model import ModelExplanation
from forecasting.features.days import Days
from forecasting.methods.daily.ann.curves import HourlyNetworks, fit_hourly
from forecasting.methods.daily.ann.inputs import LEAD_TIME, NEXT_STEP
from forecasting.methods.daily.ann.totals import DailyNetworks, fit_daily
from forecasting.methods.daily.folds import train_curves, train_totals
from forecasting.methods.daily.monthly import GROWTH, SEED, YEARS
from forecasting.methods.spec import Method, Parameter, Params
from forecasting.pipeline.curve import CurveForecaster
from forecasting.pipeline.forecaster import ProductForecaster
from forecasting.pipeline.totals import TotalsForecaster
from forecasting.series import SeriesSettings


@dataclass(frozen=True)
class AnnForecaster:
    """The peak and the energy have networks of their own, so they are not those of the hourly networks' curve."""

    hourly: CurveForecaster[HourlyNetworks, HourlyNetworks]
    daily: TotalsForecaster[DailyNetworks]

    @property
    def scores(self) -> Mapping[str, Score]:
        return {**self.hourly.scores, **self.daily.scores}

    def for_product(self, product: str) -> ProductForecaster:
        return self.daily if product in self.daily.scores else self.hourly

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        hourly = self.hourly.describe(settings)
        return replace(hourly, parts=hourly.parts + self.daily.describe(settings).parts)


def train(days: Days, params: Params, progress: Progress) -> AnnForecaster:
    def fit_both(rows: Ints, report: Progress) -> tuple[HourlyNetworks, HourlyNetworks]:
        lead_time = fit_hourly(days, rows, LEAD_TIME, params, part_of(report, 0, 0.5))
        return lead_time, fit_hourly(days, rows, NEXT_STEP, params, part_of(report, 0.5, 1))

    daily = train_totals(days, lambda rows, report: fit_daily(days, rows, params, report), part_of(progress, 0, 0.15))
    return AnnForecaster(train_curves(days, fit_both, part_of(progress, 0.15, 1)), daily)


METHOD = Method(
    name="ann",
    summary="Sigmoid networks for the next hour, the next day, the peak and the energy, by month and kind of day.",
    source='Park et al., "Electric Load Forecasting Using an Artificial Neural Network", IEEE Trans. Power Systems',
    products=("next-hour", "next-day", "peak", "energy", "curve"),
    min_days=28,
    train=train,
    forecaster=AnnForecaster,
    parameters=(
        Parameter("daily_hidden", 5, "Hidden units of the peak and total networks.", minimum=1, maximum=32),
        Parameter("hourly_hidden", 10, "Hidden units of the next-hour and lead-time networks.", minimum=1, maximum=32),
        Parameter(
            "optimiser",
            "adam",
            "Adam, or the paper's generalised delta rule with momentum, which needs more steps.",
            choices=("adam", "delta"),
        ),
        Parameter(
            "steps",
            1200,
            "Weight updates of an hourly network. A peak or total network takes a quarter as many.",
            minimum=20,
            maximum=20000,
        ),
        Parameter("day_types", True, "A network for each of five kinds of day, or only for working days and days off."),
        Parameter(
            "inputs",
            "paper",
            "The peak and total networks see the day's temperatures alone, or also the load of recent days.",
            choices=("paper", "extended"),
        ),
        YEARS,
        replace(GROWTH, default="yearly"),
        SEED,
    ),
)
