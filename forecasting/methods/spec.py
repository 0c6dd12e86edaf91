"""How a method presents itself: its products, its parameters and how it is trained."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from forecasting.core.progress import Progress
from forecasting.errors import InvalidInput
from forecasting.features.days import Days

ParamValue = bool | int | float | str
Params = Mapping[str, Any]


@dataclass(frozen=True)
class Parameter:
    """A knob. Its type is that of its default."""

    name: str
    default: ParamValue
    description: str
    choices: tuple[str, ...] | None = None
    minimum: float | None = None
    maximum: float | None = None

    @property
    def type(self) -> str:
        return {bool: "boolean", int: "integer", float: "number", str: "string"}[type(self.default)]

    def checked(self, value: object) -> ParamValue:
        kinds = (int, float) if self.type == "number" else (type(self.default),)
        if not isinstance(value, ParamValue) or type(value) not in kinds:
            raise self._refusal(f"of the type {self.type}", value)
        if self.choices is not None and value not in self.choices:
            raise self._refusal(f"one of {', '.join(self.choices)}", value)
        if isinstance(value, bool | str):
            return value
        low = -1e18 if self.minimum is None else self.minimum
        high = 1e18 if self.maximum is None else self.maximum
        if not low <= value <= high or not math.isfinite(value):
            raise self._refusal(f"from {low:g} to {high:g}", value)
        return float(value) if self.type == "number" else value

    def _refusal(self, rule: str, value: object) -> InvalidInput:
        return InvalidInput(f"params.{self.name} must be {rule}, not {repr(value)[:40]}.")


@dataclass(frozen=True)
class Method:
    name: str
    summary: str
    source: str
    products: tuple[str, ...]
    min_days: int
    """Days of load that training needs."""
    train: Callable[[Days, Params, Progress], Any]
    """Returns a forecaster."""
    forecaster: Any
    """The forecaster's type, by which a model file is read."""
    parameters: tuple[Parameter, ...] = ()
    needs_temperature: bool = False

    def checked_params(self, params: Params | None) -> dict[str, ParamValue]:
        """Every parameter's value: the given one, or its default."""
        given, known = dict(params or {}), [parameter.name for parameter in self.parameters]
        if unknown := [name for name in given if name not in known]:
            offer = f"It takes {', '.join(known)}." if known else "It takes none."
            raise InvalidInput(f"The method {self.name} has no parameter {str(unknown[0])[:40]!r}. {offer}")
        return {each.name: each.checked(given.get(each.name, each.default)) for each in self.parameters}
