"""The weekly part of ``auto``: whichever weekly method forecasts held-out weeks best."""

from dataclasses import dataclass
from functools import partial

from forecasting.core.arrays import Floats
from forecasting.errors import NotEnoughData
from forecasting.explanations.point import Equation
from forecasting.features.days import Days
from forecasting.features.weeks import Weeks, WeekSamples
from forecasting.methods.weekly import decomposition, hierarchical, least_squares, rbf_grnn
from forecasting.methods.weekly.hierarchical import Hierarchy
from forecasting.methods.weekly.rbf_grnn import WeeklyNetwork
from forecasting.methods.weekly.terms import Terms
from forecasting.pipeline.weekly import WeeklyForecaster
from forecasting.pipeline.weekly_validation import Fit, WeeklyPredictor, hold_out

_EXTENDED = {"inputs": "extended", "harmonics": 4}
CANDIDATES: dict[str, Fit] = {
    "least-squares with the extended inputs": partial(least_squares.fit_terms, params=_EXTENDED),
    "least-squares": partial(least_squares.fit_terms, params=least_squares.METHOD.checked_params(None)),
    "decomposition": partial(decomposition.decompose, params=decomposition.METHOD.checked_params(None)),
    "rbf-grnn": partial(rbf_grnn.fit_network, params=rbf_grnn.METHOD.checked_params(None)),
    "hierarchical": partial(hierarchical.fit_hierarchy, params=hierarchical.METHOD.checked_params(None)),
}


@dataclass(frozen=True)
class Chosen:
    """Holds one predictor. Each kind has its own field, because a model file is read by its types."""

    name: str
    terms: Terms | None
    network: WeeklyNetwork | None
    hierarchy: Hierarchy | None

    @classmethod
    def of(cls, name: str, predictor: WeeklyPredictor) -> "Chosen":
        return cls(
            name,
            predictor if isinstance(predictor, Terms) else None,
            predictor if isinstance(predictor, WeeklyNetwork) else None,
            predictor if isinstance(predictor, Hierarchy) else None,
        )

    @property
    def summary(self) -> str:
        return f"Weekly forecasts come from {self.name}, which did best on held-out weeks. {self._predictor.summary}"

    @property
    def input_names(self) -> tuple[str, ...]:
        return self._predictor.input_names

    def inputs(self, samples: WeekSamples) -> dict[str, Floats]:
        return self._predictor.inputs(samples)

    def averages(self, samples: WeekSamples) -> Floats:
        return self._predictor.averages(samples)

    def equations(self, result: str) -> tuple[Equation, ...]:
        return self._predictor.equations(result)

    @property
    def _predictor(self) -> WeeklyPredictor:
        return next(each for each in (self.terms, self.network, self.hierarchy) if each is not None)


BestWeekly = WeeklyForecaster[Chosen]


def train_best_weekly(days: Days) -> BestWeekly | None:
    """None where the history is too short for weekly forecasts."""
    weeks = Weeks.for_training(days)
    try:
        held_out = {name: hold_out(weeks, fit, lambda _: None) for name, fit in CANDIDATES.items()}
    except NotEnoughData:
        return None
    best = min(held_out, key=lambda name: held_out[name].loss)
    return BestWeekly.fit(days, weeks, Chosen.of(best, CANDIDATES[best](weeks, weeks.measured_rows)), held_out[best])
