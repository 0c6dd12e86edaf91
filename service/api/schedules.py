"""Schedules."""

from service.api.blueprint import Blueprint

routes = Blueprint("Schedules", "")
