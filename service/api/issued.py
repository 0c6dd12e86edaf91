"""Issued forecasts."""

from service.api.blueprint import Blueprint

routes = Blueprint("Issued forecasts", "")
