"""Every method. A new one is a file and a line here."""

import importlib

from forecasting.errors import InvalidInput
from forecasting.methods.spec import Method

_NAMES = (
    "auto regression gmdh tree ann local_ann two_step neuro_fuzzy decomposition least_squares rbf_grnn hierarchical"
)
METHODS: dict[str, Method] = {}
for _name in _NAMES.split():
    try:
        _method = importlib.import_module(f"forecasting.methods.{_name}").METHOD
        METHODS[_method.name] = _method
    except ModuleNotFoundError:
        continue


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise InvalidInput(f"There is no method {name[:40]!r}. Use one of {', '.join(METHODS)}.", code="unknown_method")
    return METHODS[name]
