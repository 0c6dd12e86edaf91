"""Explanations of values that are made from a predictor's own: a corrected or floored interval, and a day's energy."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from forecasting.explanations.point import Equation, InputValue, PointExplanation

CORRECTION = "todays_errors"
_NAME = re.compile(r"(?<![\w.])[A-Za-z_]\w*\b(?!\()")


def with_step(explanation: PointExplanation, name: str, result: str, amount: float, words: str) -> PointExplanation:
    """With a last step that adds an amount. In equations it is the input ``name``, and gives ``result``."""
    equations, contributions = explanation.equations, explanation.contributions
    return replace(
        explanation,
        inputs={**explanation.inputs, name: amount},
        meanings={**explanation.meanings, name: words},
        equations=equations and (*equations, Equation(result, f"{equations[-1].name} + {name}")),
        contributions=contributions and {**contributions, name: amount},
    )


def corrected(explanation: PointExplanation, amount: float, unit: str) -> PointExplanation:
    """With a last step that adds the correction from the errors seen earlier in the day."""
    return with_step(
        explanation, CORRECTION, "Corrected", amount, f"correction from the errors seen so far today ({unit})"
    )


def floored(explanation: PointExplanation, lift: float) -> PointExplanation:
    """With a last step that lifts a negative value to zero."""
    equations, contributions = explanation.equations, explanation.contributions
    return replace(
        explanation,
        meanings={**explanation.meanings, "floor": "lift to zero, since this load has never been negative"},
        equations=equations and (*equations, Equation("Floored", f"max({equations[-1].name}, 0)")),
        contributions=contributions and {**contributions, "floor": lift},
    )


def summed(
    explanations: Sequence[PointExplanation], loads: Sequence[float], labels: Sequence[str], hours: float
) -> PointExplanation:
    """The energy of intervals that each last ``hours``. Equal labels mark the same interval met twice."""
    first = explanations[0]
    shared = {
        name: value
        for name, value in first.inputs.items()
        if all(each.inputs.get(name, value) == value for each in explanations)
    }
    if first.equations is not None:
        return _summed_equations(explanations, labels, hours)
    contributions: dict[str, float] = defaultdict(float)
    for explanation, load, label in zip(explanations, loads, labels, strict=True):
        for name, amount in (explanation.contributions or {f"load_{label}": load}).items():
            contributions[name] += hours * amount
    meanings = {name: text for name, text in first.meanings.items() if name in shared or name in contributions}
    return PointExplanation(shared, meanings, contributions=dict(contributions), weights=first.weights)


def _summed_equations(
    explanations: Sequence[PointExplanation], labels: Sequence[str], hours: float
) -> PointExplanation:
    """Every interval's equations, with its label after each name that is its own, and then their sum."""
    values: dict[str, set[InputValue]] = defaultdict(set)
    for explanation in explanations:
        for name, value in explanation.inputs.items():
            values[name].add(value)
    inputs: dict[str, InputValue] = {}
    meanings: dict[str, str] = {}
    equations, results = [], {}
    for label, explanation in dict(zip(labels, explanations, strict=True)).items():

        def renamed(name: str, label: str = label) -> str:
            return name if len(values.get(name, ())) == 1 else f"{name}_{label}"

        inputs |= {renamed(name): value for name, value in explanation.inputs.items()}
        meanings |= {renamed(name): text for name, text in explanation.meanings.items()}
        for equation in explanation.equations or ():
            equations.append(Equation(renamed(equation.name), _NAME.sub(lambda m: renamed(m[0]), equation.expression)))
        results[label] = equations[-1].name
    # Parsers nest a long sum deeply, so a fine resolution is added up in parts.
    terms = [results[label] for label in labels]
    if len(terms) > 50:
        parts = [Equation(f"Sum{at // 24 + 1}", " + ".join(terms[at : at + 24])) for at in range(0, len(terms), 24)]
        equations, terms = equations + parts, [part.name for part in parts]
    energy = Equation("Energy", f"{hours!r}*({' + '.join(terms)})")
    return PointExplanation(inputs, meanings, equations=(*equations, energy))
