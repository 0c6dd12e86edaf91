"""Fills the templates. Everything that goes in is escaped."""

from typing import Any
from urllib.parse import urlencode

from flask import g, request, url_for
from jinja2 import Environment, PackageLoader, StrictUndefined

from forecasting.formatting.rules import condition_text, merged_conditions
from service.api.blueprint import context
from service.console import assets, remedies, wording
from service.console.typesetting import typeset
from service.operations.series.series import Overview
from service.operations.totals.screening import screened_failure
from service.operations.weather.credits import credits_of

_OUTSIDE_SERIES = {
    "overview",
    "new_series",
    "stations",
    "station",
    "new_station",
    "taken",
    "sign_in",
    "sign_out",
    "static",
}

_templates = Environment(
    loader=PackageLoader("service.console"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.filters.update(
    {
        name: getattr(wording, name)
        for name in ("age", "amount", "counted", "day", "fixed", "hour", "moment", "percent", "plain", "words")
    },
    advice=remedies.advice,
    credits=credits_of,
    condition=condition_text,
    merged=merged_conditions,
    screened=screened_failure,
    typeset=typeset,
)


def render(template: str, **values: Any) -> str:
    shared = {"url": url, "here": here, "api": _api, "assets": assets, "request": request, "who": g.get("caller")}
    return _templates.get_template(template).render(**shared, now=context().now(), **values)


def render_series(template: str, overview: Overview, **values: Any) -> str:
    """A page of one series."""
    series = overview.series
    return render(template, overview=overview, series=series, clock=series.clock, unit=series.settings.unit, **values)


def url(page: str, **values: Any) -> str:
    """Of a page, within the series in hand unless another is named."""
    if page not in _OUTSIDE_SERIES:
        values.setdefault("series_id", (request.view_args or {}).get("series_id"))
    return url_for(f"console.{page}", **values)


def here(**changes: Any) -> str:
    """This page with other parameters. None removes one."""
    query = urlencode(
        {name: value for name, value in {**request.args.to_dict(), **changes}.items() if value not in (None, "")}
    )
    return f"{request.script_root}{request.path}{'?' if query else ''}{query}"


def _api(*parts: str) -> str:
    return "/".join((request.script_root, "v1", *parts))
