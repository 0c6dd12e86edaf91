"""A forecast as one HTML page that needs no script and no network."""

import math
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from forecasting.explanations.point import Condition, Rule
from forecasting.formatting.equations import element_kinds, rounded_expression
from forecasting.formatting.rules import rule_conditions
from forecasting.formatting.text import input_text
from forecasting.formatting.words import amount_text, cause_words, contribution_words, short_number
from service.commands import chart
from service.commands.terminal import harmless

_DAYS_BEFORE = 3


def chart_period(document: Mapping[str, Any]) -> tuple[str, str]:
    """The readings to draw: the days before the forecast and, for a past one, what then happened."""
    start = datetime.fromisoformat(document["as_of"]) - timedelta(days=_DAYS_BEFORE)
    return start.isoformat(), document["points"][-1]["end"]


def html_report(name: str, document: Mapping[str, Any], readings: Sequence[chart.Reading]) -> str:
    """``document`` is the forecast's JSON, with explanations."""
    pages = Environment(
        loader=PackageLoader("service.commands"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    points = document["points"]
    # Enough to give the largest value five digits.
    decimals = max(4 - math.floor(math.log10(max(abs(point["value"]) for point in points) or 1)), 0)
    pages.filters |= {
        "amount": f"{{:z,.{decimals}f}}".format,
        "change": f"{{:+z,.{decimals}f}}".format,
        "rounded": amount_text,
        "short": short_number,
        "input": input_text,
        "bars": _bars,
        "cause": cause_words,
        "contribution": contribution_words,
        "kinds": element_kinds,
        "polynomial": rounded_expression,
        "moment": _moment,
        "clauses": _clauses,
    }
    # Energy has another unit, and an hourly line would bury a week's average.
    comparable = document["product"] not in ("energy", "weekly")
    page = pages.get_template("report.html").render(
        name=name,
        forecast=document,
        highest=max(points, key=lambda point: point["value"]),
        chart=chart.chart(points, readings if comparable else ()),
        frame=chart,
    )
    return harmless(page)


def _moment(text: str) -> str:
    # The offset tells the two passes of a repeated hour apart.
    return datetime.fromisoformat(text).isoformat(" ", "minutes")


def _clauses(explanation: Mapping[str, Any]) -> list[str]:
    found = explanation["rule"]
    conditions = tuple(
        Condition(
            each["input"],
            tuple(each["in"]) if "in" in each else None,
            each.get("min"),
            each.get("max"),
            each.get("missing", False),
        )
        for each in found["conditions"]
    )
    rule = Rule(conditions, found["value"], found["std"], found["days"])
    return rule_conditions(rule, explanation.get("meanings", {}), explanation["inputs"])


def _bars(amounts: Mapping[str, float]) -> dict[str, tuple[float, float]]:
    """Each amount's left edge and width in percent, from a zero line that leaves room for the negative ones."""
    low, high = min([0, *amounts.values()]), max([0, *amounts.values()])
    scale = 100 / (high - low or 1)
    return {
        name: (round(scale * (min(amount, 0) - low), 1), round(scale * abs(amount), 1))
        for name, amount in amounts.items()
    }
