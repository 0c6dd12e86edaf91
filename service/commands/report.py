"""A forecast as one HTML page that needs no script and no network."""

import math
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from forecasting.explanations.point import Condition
from forecasting.formatting.text import condition_text, number_text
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
        "exact": _exact,
        "moment": _moment,
        "condition": _condition,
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


def _exact(value: float | str | None) -> str:
    return "-" if value is None else value if isinstance(value, str) else number_text(value)


def _moment(text: str) -> str:
    # The offset tells the two passes of a repeated hour apart.
    return datetime.fromisoformat(text).isoformat(" ", "minutes")


def _condition(found: Mapping[str, Any]) -> str:
    values = tuple(found["in"]) if "in" in found else None
    return condition_text(
        Condition(found["input"], values, found.get("min"), found.get("max"), found.get("missing", False))
    )
