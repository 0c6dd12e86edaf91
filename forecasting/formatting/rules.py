"""A tree's rules in words, rounded for reading."""

from collections.abc import Mapping
from dataclasses import replace

from forecasting.explanations.point import Condition, InputValue, Rule
from forecasting.formatting.words import amount_text, short_number


def condition_text(condition: Condition, is_unknown: bool = False) -> str:
    """What a condition asks of its input, such as "from 32 to under 39".

    Nearly every split lets an unknown input take one branch. That is said only if the input ``is_unknown``.
    """
    low, high = (None if edge is None else short_number(edge) for edge in (condition.min, condition.max))
    if low and low == high:
        low, high = (repr(edge) for edge in (condition.min, condition.max))
    if condition.values is not None:
        options = list(condition.values)
    elif condition.min is not None and condition.max is not None and condition.min >= condition.max:
        options = []
    elif low and high:
        options = [f"from {low} to under {high}"]
    else:
        options = [f"at least {low}" if low else f"under {high}" if high else "any number"]
    return " or ".join([*options, *(["unknown"] if condition.missing and (is_unknown or not options) else [])])


def merged_conditions(rule: Rule) -> list[Condition]:
    """One for each input that the rule asks about."""
    merged: dict[str, Condition] = {}
    for condition in rule.conditions:
        merged[condition.input] = _both(merged.get(condition.input, condition), condition)
    return list(merged.values())


def rule_conditions(
    rule: Rule, meanings: Mapping[str, str], inputs: Mapping[str, InputValue] | None = None
) -> list[str]:
    """A clause for each of those. ``inputs`` are those of the forecast that met the rule."""
    unknown = {name for name, value in (inputs or {}).items() if value is None}
    return [
        f"{meanings.get(each.input, each.input)} is {condition_text(each, each.input in unknown)}"
        for each in merged_conditions(rule)
    ]


def rule_support(rule: Rule) -> str:
    spread = amount_text(rule.std, max(abs(rule.value), rule.std))
    return f"standard deviation {spread}, from {rule.days} day{'' if rule.days == 1 else 's'}"


def _both(first: Condition, second: Condition) -> Condition:
    """Two conditions on one input, as one."""
    missing = first.missing and second.missing
    if first.values is not None or second.values is not None:
        values = tuple(value for value in first.values or () if value in (second.values or ()))
        return Condition(first.input, values, missing=missing)
    low = max((each.min for each in (first, second) if each.min is not None), default=None)
    high = min((each.max for each in (first, second) if each.max is not None), default=None)
    return replace(first, min=low, max=high, missing=missing)
