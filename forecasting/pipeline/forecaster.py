"""What training yields. It is data for the pipeline, and makes no forecast by itself."""

from collections.abc import Mapping
from typing import Protocol

from forecasting.core.score import Score
from forecasting.explanations.model import ModelExplanation
from forecasting.pipeline.curve import CurveForecaster
from forecasting.pipeline.totals import TotalsForecaster
from forecasting.pipeline.weekly import WeeklyForecaster
from forecasting.series import SeriesSettings

ProductForecaster = CurveForecaster | TotalsForecaster | WeeklyForecaster
"""The three kinds that the pipeline can run."""


class Forecaster(Protocol):
    """One of those, or several that share out the products: a frozen dataclass of plain data, as it is saved."""

    @property
    def scores(self) -> Mapping[str, Score]:
        """Out of sample, for each product that it can serve."""

    def for_product(self, product: str) -> ProductForecaster: ...

    def describe(self, settings: SeriesSettings) -> ModelExplanation: ...
