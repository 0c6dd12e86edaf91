"""Adjustments."""

from service.api.blueprint import Blueprint

routes = Blueprint("Adjustments", "")
