"""Every method. A new one is a file and a line here."""

from forecasting.errors import InvalidInput
from forecasting.methods import (
    ann,
    auto,
    decomposition,
    gmdh,
    hierarchical,
    least_squares,
    local_ann,
    neuro_fuzzy,
    rbf_grnn,
    regression,
    tree,
    two_step,
)
from forecasting.methods.spec import Method

METHODS: dict[str, Method] = {
    method.name: method
    for method in (
        auto.METHOD,
        regression.METHOD,
        gmdh.METHOD,
        tree.METHOD,
        ann.METHOD,
        local_ann.METHOD,
        two_step.METHOD,
        neuro_fuzzy.METHOD,
        decomposition.METHOD,
        least_squares.METHOD,
        rbf_grnn.METHOD,
        hierarchical.METHOD,
    )
}


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise InvalidInput(f"There is no method {name[:40]!r}. Use one of {', '.join(METHODS)}.", code="unknown_method")
    return METHODS[name]
