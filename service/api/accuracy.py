"""Accuracy."""

from service.api.blueprint import Blueprint

routes = Blueprint("Accuracy", "")
