"""An abductive network (Abdel-Aal, section II): what it is made of, what it gives, and its equations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.explanations.point import Equation

DIGITS = 6
"""Significant digits of every learnt number, so that the printed network is the network."""

Term = tuple[int, ...]
"""The signals that are multiplied. A network's signals are its normalisers and then its elements."""


def rounded(value: float, digits: int = DIGITS) -> float:
    return float(f"{value:.{digits}g}")


@dataclass(frozen=True)
class Scale:
    """A normaliser or the unitiser."""

    mean: float
    std: float

    @classmethod
    def of(cls, values: Floats) -> "Scale":
        mean, std = float(values.mean()), float(values.std())
        # A spread that is lost in the rounding of the mean is no spread.
        return cls(rounded(mean), rounded(std) if std > abs(mean) * 10.0**-DIGITS else 0.0)

    def normalised(self, values: Floats) -> Floats:
        return (values - self.mean) / self.std if self.std else np.zeros_like(values)


@dataclass(frozen=True)
class Element:
    """A polynomial in earlier signals.

    The sum of its nonlinear terms is held between ``low`` and ``high``, its range in training. Beyond what it
    has seen, an element therefore goes on in a straight line instead of running away.
    """

    constant: float
    terms: tuple[Term, ...]
    weights: tuple[float, ...]
    low: float
    high: float

    @classmethod
    def bounded(
        cls, constant: float, terms: Sequence[Term], weights: Floats, signals: Sequence[Floats]
    ) -> tuple["Element", Floats]:
        """The element, rounded and bounded to its range on these signals, and its output on them."""
        kept = tuple(rounded(weight) for weight in weights)
        line, curve = np.full_like(signals[0], rounded(constant)), np.zeros_like(signals[0])
        for (first, *others), weight in zip(terms, kept, strict=True):
            product = weight * signals[first]
            for other in others:
                product *= signals[other]
            total = curve if others else line
            total += product
        low, high = rounded(curve.min()), rounded(curve.max())
        return cls(rounded(constant), tuple(terms), kept, low, high), line + np.clip(curve, low, high)

    @property
    def sources(self) -> set[int]:
        return {signal for term in self.terms for signal in term}

    @property
    def kind(self) -> str:
        if all(len(term) == 1 for term in self.terms):
            return "wire" if len(self.terms) == 1 else "white"
        return ("single", "double", "triple")[len(self.sources) - 1]

    def part(self, nonlinear: bool) -> list[tuple[Term, float]]:
        pairs = zip(self.terms, self.weights, strict=True)
        return [(term, weight) for term, weight in pairs if (len(term) > 1) == nonlinear]

    def expression(self, names: Sequence[str]) -> str:
        def written(term: Term, weight: float) -> str:
            powers = [(names[signal], len(list(repeats))) for signal, repeats in groupby(term)]
            return _signed(weight) + "".join(f"*{name}" + (f"**{power}" if power > 1 else "") for name, power in powers)

        line, curve = ("".join(written(*each) for each in self.part(nonlinear)) for nonlinear in (False, True))
        bounded = f" + min(max({_leading(curve)}, {self.low:g}), {self.high:g})" if curve else ""
        return _leading((_signed(self.constant) if self.constant else "") + line + bounded)


@dataclass(frozen=True)
class Network:
    """A normaliser for each input, then elements, the last of which feeds the unitiser."""

    inputs: tuple[str, ...]
    normalisers: tuple[Scale, ...]
    elements: tuple[Element, ...]
    unitiser: Scale

    @classmethod
    def ending_in(
        cls, last: int, inputs: Sequence[str], scales: Sequence[Scale], elements: Sequence[Element], unitiser: Scale
    ) -> "Network":
        """Only the inputs and elements that the signal ``last`` depends on."""
        needed = {last}
        for signal in range(last, len(inputs) - 1, -1):
            if signal in needed:
                needed |= elements[signal - len(inputs)].sources
        place = {signal: index for index, signal in enumerate(sorted(needed))}

        def renumbered(element: Element) -> Element:
            terms = tuple(tuple(place[signal] for signal in term) for term in element.terms)
            return Element(element.constant, terms, element.weights, element.low, element.high)

        return cls(
            tuple(inputs[signal] for signal in place if signal < len(inputs)),
            tuple(scales[signal] for signal in place if signal < len(inputs)),
            tuple(renumbered(elements[signal - len(inputs)]) for signal in place if signal >= len(inputs)),
            unitiser,
        )

    @property
    def layers(self) -> tuple[int, ...]:
        """The layer of each element, from 1."""
        depths = [0] * len(self.inputs)
        for element in self.elements:
            depths.append(1 + max(depths[signal] for signal in element.sources))
        return tuple(depths[len(self.inputs) :])

    @property
    def coefficients(self) -> int:
        return sum(1 + len(element.terms) for element in self.elements)

    def equations(self, output: str, spelling: Mapping[str, str] | None = None) -> tuple[Equation, ...]:
        """``spelling`` gives a product to write in an input's place."""
        names = [f"X{number}" for number in range(1, len(self.inputs) + 1)]
        names += [f"{element.kind.title()}{number}" for number, element in enumerate(self.elements, 1)]
        expressions = [
            f"({(spelling or {}).get(name, name)}{_signed(-scale.mean)})/{scale.std:g}"
            for name, scale in zip(self.inputs, self.normalisers, strict=True)
        ]
        expressions += [element.expression(names) for element in self.elements]
        expressions.append(f"{self.unitiser.mean:g}{_signed(self.unitiser.std)}*{names[-1]}")
        return tuple(map(Equation, [*names, output], expressions))


class NetworkBank:
    """Networks laid out side by side, so that a layer of all of them takes a few array operations."""

    _CASES_AT_ONCE = 256

    def __init__(self, networks: Sequence[Network]) -> None:
        columns: dict[str, int] = {}
        scales: list[Scale] = []
        rows: list[int] = []
        sources, outputs = [], []
        layers: dict[int, list[tuple[int, Element]]] = {}
        self._height = 1  # Row 0 of the signals holds ones.
        for network in networks:
            first = self._height
            sources += [columns.setdefault(name, len(columns)) for name in network.inputs]
            scales += network.normalisers
            rows += range(first, first + len(network.inputs))
            for layer, element in zip(network.layers, network.elements, strict=True):
                layers.setdefault(layer, []).append((first, element))
            self._height += len(network.inputs) + len(network.elements)
            outputs.append(self._height - 1)
        depths = np.array([0, *(depth for each in networks for depth in (0,) * len(each.inputs) + each.layers)])
        self.inputs = tuple(columns)
        self._sources, self._rows, self._outputs = np.array(sources), np.array(rows), np.array(outputs)
        self._normalisers = _columns(scales)
        self._unitisers = _columns([network.unitiser for network in networks])
        self._layers = [(np.flatnonzero(depths == layer), _Layer(layers[layer])) for layer in sorted(layers)]

    def predict(self, values: Floats) -> Floats:
        """(networks, samples), from (inputs, samples) in the order of ``inputs``."""
        starts = range(0, values.shape[1] or 1, self._CASES_AT_ONCE)
        return np.hstack([self._predict(values[:, start : start + self._CASES_AT_ONCE]) for start in starts])

    def _predict(self, values: Floats) -> Floats:
        signals = np.ones((self._height, values.shape[1]))
        signals[self._rows] = (values[self._sources] - self._normalisers[0]) / self._normalisers[1]
        for rows, layer in self._layers:
            signals[rows] = layer.outputs(signals)
        return self._unitisers[0] + self._unitisers[1] * signals[self._outputs]


class _Layer:
    """Elements as runs of three-factor products: for each, its linear run and then its nonlinear run."""

    def __init__(self, elements: Sequence[tuple[int, Element]]) -> None:
        weights: list[float] = []
        factors, starts = [], []
        for first, element in elements:
            for nonlinear, constant in ((False, element.constant), (True, 0.0)):
                starts.append(len(weights))
                for term, weight in [((), constant), *element.part(nonlinear)]:
                    factors.append([first + signal for signal in term] + [0] * (3 - len(term)))
                    weights.append(weight)
        self._factors, self._weights, self._starts = np.array(factors).T, np.array(weights)[:, None], np.array(starts)
        self._bounds = np.array([(element.low, element.high) for _, element in elements]).T[:, :, None]

    def outputs(self, signals: Floats) -> Floats:
        first, second, third = self._factors
        sums = np.add.reduceat(self._weights * signals[first] * signals[second] * signals[third], self._starts)
        return sums[::2] + np.minimum(np.maximum(sums[1::2], self._bounds[0]), self._bounds[1])


def _columns(scales: Sequence[Scale]) -> Floats:
    return np.array([(scale.mean, scale.std) for scale in scales]).T[:, :, None]


def _signed(number: float) -> str:
    return f" {'-' if number < 0 else '+'} {abs(number):g}"


def _leading(terms: str) -> str:
    return terms[3:] if terms.startswith(" +") else "-" + terms[3:]
