"""An abductive network multiplied out into one polynomial in its inputs' own units."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from math import floor, log10, prod

from forecasting.explanations.sums import less, weighted_sum
from forecasting.learners.abductive_network import Element, Network, Term

MOST_TERMS = 24
"""A longer polynomial is no easier to read than the network. Set by judgement."""
_MOST_WORKING_TERMS = 4 * MOST_TERMS
"""Terms hardly ever cancel, so the work stops at a product of this length."""

Polynomial = dict[Term, float]
"""Each term lists the inputs that it multiplies, in order. The constant's is empty."""


def polynomial(
    network: Network,
    flags: Collection[int],
    gains: Sequence[float],
    divisor: float = 1.0,
    values: Sequence[float] | None = None,
) -> str | None:
    """The expression, or None if it is too long. The network reads inputs times ``gains``; ``divisor`` divides it.

    Inputs are measured from a round number near their mean, or large terms would cancel. ``flags`` are 0 or 1.
    An element's curved terms are bounded. Given the inputs' ``values``, a bound that they reach takes those terms'
    place, so the polynomial gives that forecast exactly. Otherwise it holds wherever no bound is reached.
    """
    centres = [
        0.0 if index in flags else _round_near(scale.mean / gain, scale.std / gain)
        for index, (scale, gain) in enumerate(zip(network.normalisers, gains, strict=True))
    ]
    point = None if values is None else [value - centre for value, centre in zip(values, centres, strict=True)]
    expansion = _Expansion(flags, point)
    signals: list[Polynomial] = [
        {(): (gain * centre - scale.mean) / scale.std, (index,): gain / scale.std} if scale.std else {}
        for index, (scale, gain, centre) in enumerate(zip(network.normalisers, gains, centres, strict=True))
    ]
    try:
        for element in network.elements:
            signals.append(expansion.of(element, signals))
    except _TooLong:
        return None
    whole = _sum([(network.unitiser.mean / divisor, {(): 1.0}), (network.unitiser.std / divisor, signals[-1])])
    if len(whole) > MOST_TERMS:
        return None
    names = [less(name, centre) if centre else name for name, centre in zip(network.inputs, centres, strict=True)]
    ordered = sorted(whole, key=lambda term: (len(term), term))
    return weighted_sum((whole[term], _written(term, names)) for term in ordered)


class _TooLong(Exception):
    pass


@dataclass(frozen=True)
class _Expansion:
    flags: Collection[int]
    point: Sequence[float] | None

    def of(self, element: Element, signals: Sequence[Polynomial]) -> Polynomial:
        line, curve = (
            _sum((weight, self._product([signals[each] for each in term])) for term, weight in element.part(nonlinear))
            for nonlinear in (False, True)
        )
        if curve and self.point is not None:
            value = sum(weight * prod(self.point[each] for each in term) for term, weight in curve.items())
            if not element.low <= value <= element.high:
                curve = {(): min(max(value, element.low), element.high)}
        return _sum([(element.constant, {(): 1.0}), (1.0, line), (1.0, curve)])

    def _product(self, factors: Sequence[Polynomial]) -> Polynomial:
        product = factors[0]
        for factor in factors[1:]:
            grown: Polynomial = defaultdict(float)
            for left, first in product.items():
                for right, second in factor.items():
                    # A flag's square is the flag.
                    added = (each for each in right if each not in self.flags or each not in left)
                    grown[tuple(sorted((*left, *added)))] += first * second
                if len(grown) > _MOST_WORKING_TERMS:
                    raise _TooLong
            product = grown
        return product


def _sum(parts: Iterable[tuple[float, Polynomial]]) -> Polynomial:
    total: Polynomial = defaultdict(float)
    for weight, part in parts:
        for term, coefficient in part.items():
            total[term] += weight * coefficient
    return {term: coefficient for term, coefficient in total.items() if coefficient}


def _round_near(mean: float, spread: float) -> float:
    """The mean, to the first digit of the spread, and to four digits at most."""
    return float(f"{round(mean, -floor(log10(spread))):.4g}") if spread else 0.0


def _written(term: Term, names: Sequence[str]) -> str:
    powers = [(names[each], len(list(repeats))) for each, repeats in groupby(term)]
    return "*".join(name + (f"**{power}" if power > 1 else "") for name, power in powers)
