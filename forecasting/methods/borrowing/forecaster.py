"""What borrowing yields: a few numbers of the series' own, and the lenders' forecasters, which it shares."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from forecasting.cleaning.known_load import KnownLoad
from forecasting.core.score import Score
from forecasting.explanations.model import ModelExplanation
from forecasting.methods.auto.method import Auto
from forecasting.methods.borrowing.lenders import Lender, lent
from forecasting.methods.borrowing.load_map import LoadMap
from forecasting.methods.borrowing.predictors import Own, WeightedMean
from forecasting.pipeline.curve import CurveForecaster
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.forecaster import ProductForecaster
from forecasting.pipeline.predictors import CurvePredictor
from forecasting.pipeline.rolling import LoadRange
from forecasting.series import SeriesSettings
from forecasting.uncertainty.calibration import Calibration
from forecasting.weather.sources import WeatherSources

LATER_ERROR_SHARE = 0.9
"""A young series' next errors are this share of its recent ones, whose forecasts had less load to read and to learn
from. Chosen on zones of GEFCom2012 in 2006."""


@dataclass(frozen=True)
class Loan:
    lender: str
    weight: float
    load_map: LoadMap


@dataclass(frozen=True)
class Terms:
    """All that is the borrower's own. This is what its file holds beside the lenders."""

    loans: tuple[Loan, ...]
    """The heaviest first. Its lender also gives the within-day correction and the shape of the bands."""
    sources: WeatherSources
    known_load: KnownLoad
    error_ratio: float
    """The size of the errors to expect, over that of the first lender's."""
    scores: Mapping[str, Score]
    own: Auto | None = None
    """Trained on the series' own history. It has the weight that the loans leave."""


@dataclass(frozen=True)
class Borrowed:
    terms: Terms
    lenders: tuple[Lender, ...]
    """One for each loan."""

    @property
    def scores(self) -> Mapping[str, Score]:
        own = self.terms.own
        return {**self.terms.scores, **(own.weekly.scores if own and own.weekly else {})}

    def for_product(self, product: str) -> ProductForecaster:
        own = self.terms.own
        return own.weekly if product == "weekly" and own and own.weekly else self.daily

    def describe(self, settings: SeriesSettings) -> ModelExplanation:
        described, share = self.daily.describe(settings), sum(loan.weight for loan in self.terms.loans)
        summary = f"{share:.0%} of this model is borrowed from other series. The parts describe its heaviest lender. "
        own = self.terms.own
        weekly = own.weekly.describe(settings).parts if own and own.weekly else ()
        return replace(described, summary=summary + described.summary, parts=described.parts + weekly)

    @cached_property
    def daily(self) -> CurveForecaster[WeightedMean, None]:
        loans, own = self.terms.loans, self.terms.own
        members: list[CurvePredictor] = [
            lent(lender, loan.load_map) for lender, loan in zip(self.lenders, loans, strict=True)
        ]
        weights = [loan.weight for loan in loans]
        if own is not None:
            members.append(own_predictor(own))
            weights.append(1 - sum(weights))
        return CurveForecaster(WeightedMean(tuple(members), tuple(weights)), None, self._pipeline())

    def _pipeline(self) -> FittedPipeline:
        """The first lender's, without what it knows of its own past."""
        terms, first = self.terms, self.lenders[0].pipeline
        pipelines = [
            *([terms.own.daily.pipeline] if terms.own else []),
            *(each.pipeline for each in self.lenders[::-1]),
        ]
        climate = {name: normal for each in pipelines for name, normal in each.climate.items()}
        left_out = {name: reason for name, reason in terms.sources.left_out.items() if name not in climate}
        return replace(
            first,
            scale=terms.loans[0].load_map.scale,
            climate=climate,
            sources=replace(terms.sources, left_out=left_out),
            days_off=None,
            shifts=(),
            stacks=True,
            calibration=_resized(first.calibration, terms.error_ratio),
            tail=np.empty((0, first.tail.shape[1])),
            load_range=LoadRange(terms.known_load.low, terms.known_load.high),
            events=tuple(dict.fromkeys(name for each in pipelines for name in each.events)),
            scores=terms.scores,
            known_load=terms.known_load,
        )


def _resized(calibration: Calibration, error_ratio: float) -> Calibration:
    """The share goes into the distribution, since a forecast would undo any in the scales by its recent errors."""
    day, step = (
        replace(each, levels=each.levels * error_ratio) for each in (calibration.day_scale, calibration.step_scale)
    )
    return replace(
        calibration,
        day_scale=day,
        step_scale=step,
        day_shape=calibration.day_shape.centred(LATER_ERROR_SHARE),
    )


def own_predictor(own: Auto) -> Own:
    return Own(own.daily.predictor, own.daily.pipeline.tail, own.daily.pipeline.tail_day)
