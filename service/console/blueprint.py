"""The one blueprint that all pages join."""

from flask import Blueprint

routes = Blueprint("console", __name__, url_prefix="/console", static_folder="static")
