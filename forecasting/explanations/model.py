"""What a whole model is: one part for each of its sub-models."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from forecasting.explanations.point import Equation, Rule


@dataclass(frozen=True)
class Part:
    name: str
    """For a person, such as "Next-day load at 11:00"."""
    products: tuple[str, ...]
    unit: str
    """Of what the part gives."""
    inputs: Mapping[str, str]
    """Each input in words, with its unit."""
    hour: int | None = None
    """The local hour (0 to 23) in which its interval starts; None if it serves all."""
    month: int | None = None
    equations: tuple[Equation, ...] | None = None
    rules: tuple[Rule, ...] | None = None
    drivers: Mapping[str, float] | None = None
    """Each input's importance; they add up to 1."""
    polynomial: Equation | None = None
    """The equations multiplied out in the inputs' own units, if that is short."""

    def to_dict(self) -> dict[str, Any]:
        found = {
            "name": self.name,
            "products": list(self.products),
            "unit": self.unit,
            "hour": self.hour,
            "month": self.month,
            "inputs": dict(self.inputs),
            "equations": self.equations and [equation.to_dict() for equation in self.equations],
            "polynomial": self.polynomial and self.polynomial.to_dict(),
            "rules": self.rules and [rule.to_dict() for rule in self.rules],
            "drivers": self.drivers and [{"name": name, "importance": share} for name, share in self.drivers.items()],
        }
        return {key: value for key, value in found.items() if value is not None}


@dataclass(frozen=True)
class ModelExplanation:
    kind: Literal["equations", "rules", "drivers"]
    summary: str
    """How to read the parts, in a few sentences."""
    parts: tuple[Part, ...]

    def select(
        self, product: str | None = None, hour: int | None = None, month: int | None = None
    ) -> "ModelExplanation":
        """The parts that serve a product, an hour and a month."""
        parts = tuple(
            part
            for part in self.parts
            if (product is None or product in part.products)
            and (hour is None or part.hour in (None, hour))
            and (month is None or part.month in (None, month))
        )
        return replace(self, parts=parts)

    def to_dict(self) -> dict[str, Any]:
        return {"kind": self.kind, "summary": self.summary, "parts": [part.to_dict() for part in self.parts]}
