"""Events."""

from service.api.blueprint import Blueprint

routes = Blueprint("Events", "")
