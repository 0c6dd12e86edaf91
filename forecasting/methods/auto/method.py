"""The default: a blend of unlike models for the hours and days ahead, and the best weekly method for the weeks."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from forecasting.core.progress import Progress, part_of
from forecasting.core.score import Score
from forecasting.explanations.model import ModelExplanation
from forecasting.features.days import Days
from forecasting.methods.auto.ensemble import Ensemble, fit_ensemble
from forecasting.methods.regression.method import PARAMETERS, prepared_days
from forecasting.methods.spec import Method, Parameter, Params
from forecasting.methods.weekly.best import BestWeekly, train_best_weekly
from forecasting.pipeline.curve import CURVE_PRODUCTS, CurveForecaster
from forecasting.pipeline.forecaster import ProductForecaster
from forecasting.series import SeriesSettings


@dataclass(frozen=True)
class Auto:
    daily: CurveForecaster[Ensemble, None]
    weekly: BestWeekly | None

    @property
    def scores(self) -> Mapping[str, Score]:
        return {**self.daily.scores, **(self.weekly.scores if self.weekly else {})}

    def for_product(self, product: str) -> ProductForecaster:
        return self.weekly if product == "weekly" and self.weekly is not None else self.daily

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        daily = self.daily.describe(settings)
        return replace(daily, parts=daily.parts + self.weekly.describe(settings).parts) if self.weekly else daily


def train(days: Days, params: Params, progress: Progress) -> Auto:
    days = prepared_days(days, params)
    ensemble, held_out = fit_ensemble(days, params, part_of(progress, 0, 0.9))
    daily = CurveForecaster[Ensemble, None].fit(days, ensemble, days.spread(held_out))
    progress(0.95)
    return Auto(daily, train_best_weekly(days))


METHOD = Method(
    name="auto",
    summary="A blend of the regression, boosted trees and perceptrons, which goes on learning from new readings.",
    source="Clearload's own design",
    products=(*CURVE_PRODUCTS, "weekly"),
    min_days=28,
    train=train,
    forecaster=Auto,
    parameters=(*PARAMETERS, Parameter("seed", 0, "Of the random starts.", minimum=0, maximum=10**9)),
)
