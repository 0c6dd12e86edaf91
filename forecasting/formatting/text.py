"""Models and forecasts as plain text, for a dispatcher to read."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np

from forecasting.core.numbers import number_text
from forecasting.explanations.calculator import NAME, work_through
from forecasting.explanations.comparison import OTHER
from forecasting.explanations.model import ModelExplanation, Part
from forecasting.explanations.point import AdjustmentStep, Equation, InputValue, PointExplanation, Rule
from forecasting.formatting.equations import element_kinds, rounded_expression
from forecasting.formatting.rules import rule_conditions, rule_support
from forecasting.formatting.words import amount_text, cause_words, contribution_words, one_line
from forecasting.results import Forecast, Point

WIDTH = 100
_WEATHER = {
    "observed": "as measured",
    "forecast": "from a weather forecast",
    "estimated": "estimated, wholly or in part",
    "none": "not used",
}


def model_text(explanation: ModelExplanation) -> str:
    lines = textwrap.wrap(explanation.summary, WIDTH)
    lines += _kinds(equation for part in explanation.parts for equation in part.equations or ())
    for part in explanation.parts:
        title = f"{part.name} ({part.unit})"
        lines += ["", title, "=" * len(title), *_part(part)]
    if not explanation.parts:
        lines += ["", "No part of the model matches this selection."]
    return "\n".join(lines) + "\n"


def forecast_text(forecast: Forecast) -> str:
    lines = [
        f"{forecast.product.capitalize()} forecast by {forecast.method}, as of {_moment(forecast.as_of)}",
        f"Weather: {_WEATHER.get(forecast.weather_source, forecast.weather_source)}",
    ]
    for warning in forecast.warnings:
        lines += textwrap.wrap(f"Warning: {warning.detail}", WIDTH, subsequent_indent="  ")
    highest = max(forecast.points, key=lambda point: point.value, default=None)
    lines += _comparison(highest, forecast.unit) if highest else []
    levels = sorted(forecast.points[0].quantiles) if forecast.points else []
    rows = [["From", "To", f"Forecast ({forecast.unit})", *(f"{100 * level:g}%" for level in levels)]]
    decimals = _decimals(point.value for point in forecast.points)
    for point in forecast.points:
        values = [point.value, *(point.quantiles[level] for level in levels)]
        rows.append([_moment(point.start), _moment(point.end), *(f"{value:z.{decimals}f}" for value in values)])
    for name in (forecast.points[0].weather or ()) if forecast.points else ():
        used = [point.weather[name] for point in forecast.points if point.weather]
        places = max(_decimals(each.value for each in used) - 2, 0)
        cells = [name.replace("_", " ").capitalize(), *(f"{each.value:z.{places}f} ({each.source})" for each in used)]
        rows = [[*row, cell] for row, cell in zip(rows, cells, strict=True)]
    if any(point.model_value is not None for point in forecast.points):
        own = ["" if point.model_value is None else f"{point.model_value:z.{decimals}f}" for point in forecast.points]
        rows = [[*row, cell] for row, cell in zip(rows, ["Before adjustment", *own], strict=True)]
    lines += ["", *_table(rows, right=range(2, len(rows[0])))]
    if levels:
        lines += ["", "Each percentage is the chance that the outcome stays below the figure under it."]
    explanations = [point.explanation for point in forecast.points if point.explanation]
    lines += _kinds(equation for each in explanations for equation in each.equations or ())
    for point in forecast.points:
        details = list(_extras(point))
        if point.explanation:
            details += _comparison(point, forecast.unit) if point is not highest else []
            details += [*_point(point.explanation, forecast.unit), *_adjustments(point, forecast.unit, decimals)]
        if details:
            title = f"{_moment(point.start)}: {point.value:z.{decimals}f} {forecast.unit}"
            lines += ["", title, "=" * len(title), *details]
    if forecast.members:
        lines += _section(f"Members ({forecast.unit})", _members(forecast.members, decimals))
    return "\n".join(lines) + "\n"


def _members(members: Mapping[str, Forecast], decimals: int) -> list[str]:
    """A row for each member and point."""
    rows = [
        [_moment(point.peak_time or point.start), name, f"{point.value:z.{decimals}f}"]
        for name, forecast in members.items()
        for point in forecast.points
    ]
    return _table(rows, right=[2])


def _comparison(point: Point, unit: str) -> list[str]:
    if point.comparison is None:
        return []
    reference, changes = point.comparison.reference, point.comparison.changes
    like = max(abs(point.value), abs(reference.value))
    ranked = sorted(changes, key=lambda cause: (cause == OTHER, -abs(changes[cause])))
    rows = [
        [amount_text(reference.value, like), f"{reference.source}, {_moment(reference.start)}"],
        *([amount_text(changes[cause], like, signed=True), cause_words(cause)] for cause in ranked),
        [amount_text(point.value, like), f"forecast, {_moment(point.peak_time or point.start)}"],
    ]
    table = _table([[f"{amount} {unit}", words] for amount, words in rows], right=[0])
    return ["", *textwrap.wrap(point.comparison.summary, WIDTH), *(f"  {line}" for line in table)]


def _part(part: Part) -> Iterator[str]:
    if part.equations:
        yield from _section("Inputs", _table([[name, meaning] for name, meaning in part.inputs.items()]))
        yield from _polynomial(part.polynomial)
        yield from _section("Equations, in order", (line for each in part.equations for line in _equation(each)))
    for number, rule in enumerate(part.rules or (), 1):
        yield from _section(f"Rule {number}", _rule(rule, part.inputs, part.unit))
    if part.drivers:
        ranked = sorted(part.drivers.items(), key=lambda driver: -driver[1])
        rows = [[f"{share:.1%}", name, part.inputs.get(name, "")] for name, share in ranked]
        yield from _section("What drives it, by share of importance", _table(rows, right=[0]))


def _extras(point: Point) -> Iterator[str]:
    if point.peak_time is not None:
        yield f"Expected time of the peak: {_moment(point.peak_time)}"
    if likely := sorted(point.peak_hours or (), key=lambda hour: -hour.probability)[:3]:
        hours = [f"{hour.start:%H:%M} ({hour.probability:.0%})" for hour in likely if hour.probability > 0]
        yield f"Likeliest hours of the peak: {', '.join(hours)}"
    if point.exceedance_probability is not None:
        yield f"Chance of a peak above the threshold: {point.exceedance_probability:.1%}"
    if (month := point.month_peak) is not None:
        yield f"Chance that this is the month's peak: {month.probability:.0%}"
        if month.measured_so_far is not None and month.measured_time is not None:
            yield f"The month's peak so far: {number_text(month.measured_so_far, 6)} at {_moment(month.measured_time)}"
    if point.measured_so_far is not None:
        yield f"Measured so far: {number_text(point.measured_so_far, 6)}"
    if point.average_load is not None:
        yield f"Average load: {number_text(point.average_load, 6)}"


def _point(explanation: PointExplanation, unit: str) -> Iterator[str]:
    meanings = explanation.meanings
    inputs = explanation.inputs if explanation.equations else explanation.readings
    rows = [[name, input_text(name, value), meanings.get(name, "")] for name, value in inputs.items()]
    yield from _section("Inputs", _table(rows, right=[1]))
    yield from _polynomial(explanation.polynomial)
    if explanation.rule:
        yield from _section("The rule that applies", _rule(explanation.rule, meanings, unit, explanation.inputs))
    if explanation.contributions:
        amounts = [*explanation.contributions.items(), ("total", sum(explanation.contributions.values()))]
        decimals = _decimals(amount for _, amount in amounts)
        rows = [[contribution_words(name, meanings), f"{amount:z.{decimals}f}"] for name, amount in amounts]
        rows = [[*row, meanings.get("baseline", "") if row[0] == "baseline" else ""] for row in rows]
        yield from _section(f"Contributions ({unit})", _table(rows, right=[1]))
    rows = [[name.replace("_", " "), f"{share:.1%}"] for name, share in (explanation.weights or {}).items()]
    yield from _section("Share of each member", _table(rows, right=[1]))
    rows = [
        [meanings.get(name, name), number_text(slope, 4)] for name, slope in (explanation.sensitivities or {}).items()
    ]
    yield from _section(f"Change ({unit}) for one more unit of each input", _table(rows, right=[1]))
    yield from _section("Similar days", textwrap.wrap(", ".join(explanation.similar_days or ()), WIDTH - 2))
    rows = [
        [name, ", ".join(f"{label} {grade:.2f}" for label, grade in grades.items())]
        for name, grades in (explanation.memberships or {}).items()
    ]
    yield from _section("Membership grades", _table(rows))
    if explanation.equations:
        yield from _section("Equations, in order", _worked(explanation.equations, explanation.inputs))


def _polynomial(polynomial: Equation | None) -> list[str]:
    lines = _equation(replace(polynomial, expression=rounded_expression(polynomial.expression))) if polynomial else []
    return _section("As one polynomial in the inputs' own units, rounded", lines)


def _kinds(equations: Iterable[Equation]) -> list[str]:
    kinds = element_kinds(equation.name for equation in equations)
    return _section("Kinds of line in the equations", _table([[*each] for each in kinds.items()]))


def _adjustments(point: Point, unit: str, decimals: int) -> list[str]:
    """The way from the model's value, which the rest of the explanation gives, to the point's."""
    if point.model_value is None:
        return []
    steps = (point.explanation and point.explanation.adjustments) or ()
    rows = [
        [f"{point.model_value:z.{decimals}f}", "the model's value, as explained above"],
        *([f"{step.change:+z.{decimals}f}", _adjustment(step)] for step in steps),
        [f"{point.value:z.{decimals}f}", "the forecast"],
    ]
    return _section(f"Adjustments ({unit})", _table(rows, right=[0]))


def _adjustment(step: AdjustmentStep) -> str:
    action = {"add": "load changed by", "scale": "load multiplied by", "set": "load set to"}[step.operation]
    text = f"{action} {number_text(step.amount)}"
    text += (f", from {step.author}" if step.author else "") + (f": {step.reason}" if step.reason else "")
    return one_line(text)


def _worked(equations: Sequence[Equation], inputs: Mapping[str, InputValue]) -> Iterator[str]:
    """Each equation, the same with this forecast's numbers in it, and its result."""
    known = work_through(equations, inputs)

    def number(name: re.Match[str]) -> str:
        value = known[name[0]]
        return f"({number_text(value)})" if value < 0 else number_text(value)

    for equation in equations:
        filled, result = NAME.sub(number, equation.expression), number_text(known[equation.name])
        if len(line := f"{equation.name} = {equation.expression} = {filled} = {result}") <= WIDTH - 2:
            yield line
        else:
            yield from _equation(equation)
            yield from _equation(Equation(" " * len(equation.name), f"{filled} = {result}"))


def _equation(equation: Equation) -> list[str]:
    # Lines break before a sign, never between a sign and its term.
    glued = re.sub(r"([-+=]) ", "\\1\0", equation.expression)
    glued = re.sub(r"(\(\w+) ([-+]\0[\d.]+\))", "\\1\0\\2", glued)
    start = f"{equation.name} = "
    wrapped = textwrap.wrap(
        glued,
        WIDTH - 2,
        initial_indent=start,
        subsequent_indent=" " * len(start),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace("\0", " ") for line in wrapped]


def _rule(
    rule: Rule, meanings: Mapping[str, str], unit: str, inputs: Mapping[str, InputValue] | None = None
) -> Iterator[str]:
    for index, clause in enumerate(rule_conditions(rule, meanings, inputs)):
        yield f"{'AND' if index else 'IF':<4} {clause}"
    yield f"THEN expect {amount_text(rule.value)} {unit} ({rule_support(rule)})"


def _section(title: str, lines: Iterable[str]) -> list[str]:
    body = [f"  {line}" for line in lines]
    return ["", title, *body] if body else []


def _table(rows: Sequence[Sequence[str]], right: Sequence[int] = ()) -> list[str]:
    """``right`` lists the columns of numbers."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    layout = "  ".join(f"{{:{'>' if column in right else '<'}{width or 1}}}" for column, width in enumerate(widths))
    return [layout.format(*row).rstrip() for row in rows]


def input_text(name: str, value: InputValue) -> str:
    """To six digits. A day with no holiday has none, which is not unknown."""
    if value is None:
        return "none" if name == "holiday" else "unknown"
    return value if isinstance(value, str) else number_text(value, max(6, len(f"{abs(value):.0f}")))


def _decimals(values: Iterable[float]) -> int:
    """Enough to give the largest value five digits."""
    largest = max((abs(value) for value in values), default=0) or 1
    return int(np.clip(4 - np.floor(np.log10(largest)), 0, 12))


def _moment(time: datetime) -> str:
    # The offset tells the two passes of a repeated hour apart. In ISO form, 07:00-08:00 would read as a period.
    offset = time.isoformat(timespec="minutes")[16:]
    return f"{time:%Y-%m-%d %H:%M} (UTC{offset.removesuffix(':00')})"
