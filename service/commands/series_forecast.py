"""``clearload forecast --series``: a forecast from a running service."""

from collections.abc import Mapping
from typing import Any

from service.commands.forms import plain_form
from service.commands.remote import Remote, path_of


def series_forecast(series: str, flags: Mapping[str, Any], request: Mapping[str, Any], form: str) -> str:
    remote, path = Remote(flags["url"], flags["key"]), path_of("series", series, "forecasts", flags["product"])
    query = {**request, "as_of": flags["as_of"], "model": flags["model"]}
    if "quantiles" in query:
        query["quantiles"] = ",".join(map(str, query["quantiles"]))
    if form == "text":
        return remote.text(path, format="text", **query)
    document = remote.json("GET", path, **query)
    if form != "html":
        return plain_form(document, form, flags)
    from service.commands.report import chart_period, html_report

    start, end = chart_period(document)
    rows = remote.pages(path_of("series", series, "observations"), "observations", start=start, end=end)
    return html_report(series, document, [(row["timestamp"], row.get("load")) for row in rows])
