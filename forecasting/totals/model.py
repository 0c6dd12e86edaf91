"""What the training of a total yields."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from forecasting.core.score import Score
from forecasting.explanations.model import ModelExplanation, Part
from forecasting.methods.spec import ParamValue
from forecasting.model import Model
from forecasting.pipeline.curve import CURVE_PRODUCTS
from forecasting.series import SeriesSettings
from forecasting.totals.members import UNACCOUNTED
from forecasting.totals.mint import Validation

BOTTOM_UP, MINT = "bottom-up", "mint"


@dataclass(frozen=True)
class Reconciliation:
    members: Mapping[str, float]
    """By id, each member's share of their summed mean absolute errors. A metered total also has ``UNACCOUNTED``."""
    weights: Mapping[str, float]
    """Under MinT, the share of the gap that each member takes. Empty for bottom-up."""
    validation: Validation | None
    """None if the two could not be compared."""
    detail: str
    """Why it was chosen."""
    scores: Mapping[str, Score]

    @property
    def method(self) -> str:
        return MINT if self.weights else BOTTOM_UP

    def to_dict(self) -> dict[str, Any]:
        validation = self.validation and asdict(self.validation)
        return {"method": self.method, "detail": self.detail, "weights": dict(self.weights), "validation": validation}


@dataclass(frozen=True)
class TotalModel:
    """It holds no model of any member, so members can be trained again without it."""

    method: str
    """Of ``own`` and ``unaccounted``."""
    params: Mapping[str, ParamValue]
    settings: SeriesSettings
    start: int
    end: int
    reconciliation: Reconciliation
    own: Model | None
    """Of the total's load as a whole. None if it could not be trained, or the parameters ask for bottom-up."""
    unaccounted: Model | None
    products: tuple[str, ...] = CURVE_PRODUCTS

    @property
    def scores(self) -> dict[str, dict[str, Any]]:
        """Of the reconciled total from midnight, out of sample, over the last eight weeks of training."""
        return {product: asdict(score) for product, score in self.reconciliation.scores.items()}

    @property
    def weather(self) -> dict[str, Any]:
        """That of its own models. Each member uses its own."""
        model = self.own or self.unaccounted
        return model.weather if model else {"variables": [], "left_out": {}, "stations": {}}

    def explanation(
        self, product: str | None = None, hour: int | None = None, month: int | None = None
    ) -> ModelExplanation:
        shares = self.reconciliation.members
        meanings = {name: member_meaning(name) for name in shares}
        part = Part(
            "Members, by their share of the errors", self.products, self.settings.unit, meanings, drivers=shares
        )
        summary = f"The sum of its members' forecasts. {self.reconciliation.detail}"
        return ModelExplanation("drivers", summary, (part,)).select(product, hour, month)


def member_meaning(name: str) -> str:
    return "the total's own meter less its members" if name == UNACCOUNTED else f"the member {name}"
