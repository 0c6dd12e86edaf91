"""Backtests."""

from service.api.blueprint import Blueprint

routes = Blueprint("Backtests", "")
