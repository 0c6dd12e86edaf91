"""Drivers."""

from service.api.blueprint import Blueprint

routes = Blueprint("Drivers", "")
