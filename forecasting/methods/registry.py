"""Every method. A new one is a file and a line here."""

from forecasting.errors import InvalidInput
from forecasting.methods.auto import method as auto
from forecasting.methods.daily.ann import method as ann
from forecasting.methods.daily.gmdh import method as gmdh
from forecasting.methods.daily.neuro_fuzzy import method as neuro_fuzzy
from forecasting.methods.daily.thesis import local_ann, tree, two_step
from forecasting.methods.regression import method as regression
from forecasting.methods.spec import Method
from forecasting.methods.weekly import decomposition, hierarchical, least_squares, rbf_grnn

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
