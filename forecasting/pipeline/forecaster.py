"""What training yields: something that turns a history and a request into points."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

from forecasting.core.score import Score
from forecasting.errors import Notice
from forecasting.explanations.model import ModelExplanation
from forecasting.history import History
from forecasting.request import Request
from forecasting.results import Point
from forecasting.series import SeriesSettings


@dataclass(frozen=True)
class Outcome:
    points: tuple[Point, ...]
    weather_source: str
    warnings: tuple[Notice, ...]


class Forecaster(Protocol):
    """A frozen dataclass of plain data, which is how it is saved."""

    @property
    def scores(self) -> Mapping[str, Score]:
        """Out of sample, for each product that it can serve."""

    def forecast(self, history: History, request: Request) -> Outcome: ...

    def describe(self, settings: SeriesSettings) -> ModelExplanation: ...
