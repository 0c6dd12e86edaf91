"""Plotly's script, from the installed package."""

import re
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

from flask import Response, send_file, url_for

from service.api import access
from service.console.blueprint import routes

_YEAR = 365 * 24 * 3600


@routes.get("/plotly.min.js")
@access.public
def plotly() -> Response:
    return send_file(_installed()[0], "text/javascript", max_age=_YEAR)


def plotly_url() -> str:
    return url_for("console.plotly", version=_installed()[1])


@cache
def plotly_style_ids() -> tuple[str, ...]:
    """Unless a page has elements with these ids, the script adds inline styles for maps, which the policy refuses."""
    found = re.findall(rb'getElementById\("([0-9a-f]{64})"\)', _installed()[0].read_bytes())
    return tuple(sorted({each.decode() for each in found}))


@cache
def _installed() -> tuple[Path, str]:
    package = distribution("plotly")
    return Path(str(package.locate_file("plotly/package_data/plotly.min.js"))), package.version
