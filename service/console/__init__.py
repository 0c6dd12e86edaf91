"""The dispatcher's pages. They read through the operations, and their forms write through the API's own routes."""

from flask import Flask

from service.api import access
from service.console import assets, errors, headers, sign_in
from service.console.blueprint import routes
from service.console.pages import (
    accuracy,
    adjust,
    backtests,
    data,
    drivers,
    forecast,
    history,
    horizons,
    members,
    models,
    overview,
    schedules,
    stations,
    why,
)

__all__ = [
    "accuracy",
    "adjust",
    "assets",
    "backtests",
    "data",
    "drivers",
    "errors",
    "forecast",
    "headers",
    "history",
    "horizons",
    "members",
    "models",
    "overview",
    "register",
    "schedules",
    "sign_in",
    "stations",
    "why",
]  # fmt: skip


def register(app: Flask) -> None:
    """Adds the pages under /console/."""
    app.register_blueprint(routes)
    access.public(app.view_functions["console.static"])
