"""Why one forecast point has its value."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

InputValue = float | str | None


@dataclass(frozen=True)
class Equation:
    """``expression`` uses numbers, inputs, earlier names, ``+ - * / **``, ``min`` and ``max``."""

    name: str
    expression: str

    def to_dict(self) -> dict[str, Any]:
        return {"name": self.name, "expression": self.expression}


@dataclass(frozen=True)
class Condition:
    """The input is one of ``values`` or, where that is None, lies in [``min``, ``max``), None being open."""

    input: str
    values: tuple[str, ...] | None = None
    min: float | None = None
    max: float | None = None
    missing: bool = False
    """Whether a missing input also matches."""

    def holds(self, value: InputValue) -> bool:
        if value is None:
            return self.missing
        if self.values is not None:
            return value in self.values
        return (self.min is None or self.min <= float(value)) and (self.max is None or float(value) < self.max)

    def to_dict(self) -> dict[str, Any]:
        test = {"min": self.min, "max": self.max} if self.values is None else {"in": list(self.values)}
        return {"input": self.input, **test, **({"missing": True} if self.missing else {})}


@dataclass(frozen=True)
class Rule:
    conditions: tuple[Condition, ...]
    value: float
    std: float
    days: int

    def to_dict(self) -> dict[str, Any]:
        conditions = [condition.to_dict() for condition in self.conditions]
        return {"conditions": conditions, "value": self.value, "std": self.std, "days": self.days}


@dataclass(frozen=True)
class AdjustmentStep:
    """What one of a dispatcher's adjustments did to a point."""

    id: str | None
    operation: str
    amount: float
    reason: str
    author: str
    change: float
    """The changes of all steps lead from the model's value to the point's."""


@dataclass(frozen=True)
class PointExplanation:
    """The inputs, and whichever of the other fields the method can give."""

    inputs: Mapping[str, InputValue]
    meanings: Mapping[str, str] = field(default_factory=dict)
    """Each input in words, with its unit."""
    equations: tuple[Equation, ...] | None = None
    """Evaluated in order, the last gives the value."""
    rule: Rule | None = None
    contributions: Mapping[str, float] | None = None
    """They add up to the value."""
    weights: Mapping[str, float] | None = None
    """The share of each member of a combination."""
    sensitivities: Mapping[str, float] | None = None
    """Change of the value for one unit of each input."""
    similar_days: tuple[str, ...] | None = None
    memberships: Mapping[str, Mapping[str, float]] | None = None
    adjustments: tuple[AdjustmentStep, ...] | None = None
    polynomial: Equation | None = None
    """The equations up to the one of its name, multiplied out in the inputs' own units, if that is short."""

    @property
    def readings(self) -> dict[str, InputValue]:
        """The inputs, without the later steps that stand among the contributions too."""
        amounts = self.contributions or {}
        return {name: value for name, value in self.inputs.items() if name not in amounts or amounts[name] != value}

    def to_dict(self) -> dict[str, Any]:
        found = {
            "inputs": dict(self.inputs),
            "meanings": dict(self.meanings),
            "equations": self.equations and [equation.to_dict() for equation in self.equations],
            "polynomial": self.polynomial and self.polynomial.to_dict(),
            "rule": self.rule and self.rule.to_dict(),
            "contributions": self.contributions,
            "weights": self.weights,
            "sensitivities": self.sensitivities,
            "similar_days": self.similar_days and list(self.similar_days),
            "memberships": self.memberships,
            "adjustments": self.adjustments and [asdict(step) for step in self.adjustments],
        }
        return {key: value for key, value in found.items() if value is not None}
