"""Who may use which route. A route that says nothing is closed: see ``rules``."""

from service.api.access.guard import caller, register
from service.api.access.identity import is_open, sign_in, sign_out
from service.api.access.rules import filters_series, needs, public

__all__ = ["caller", "filters_series", "is_open", "needs", "public", "register", "sign_in", "sign_out"]
