"""Audit."""

from service.api.blueprint import Blueprint

routes = Blueprint("Audit", "")
