"""Shares the nonlinear members' predictions out among the drivers."""

from collections import defaultdict
from dataclasses import replace
from functools import lru_cache
from math import comb

import numpy as np

from forecasting.core.arrays import Bools, Floats
from forecasting.core.variables import WEATHER
from forecasting.methods.auto.blocks import CLOCK
from forecasting.methods.auto.inputs import MemberInputs
from forecasting.methods.auto.members import NonlinearMembers

PERMUTATIONS = 8
"""Orders of the drivers, half of them reversed. Where the members are near to additive, few are needed."""


def shapley_effects(members: NonlinearMembers, inputs: MemberInputs, weights: Floats) -> dict[str, Floats]:
    """Shapley values by slot for a single sample, against the mean inputs of training. They add up exactly.

    ``weights`` is (3, slots). What the members predict for the mean inputs goes to the recent load. The cost of exact
    values doubles with each driver, so once a series' own inputs join in, they are averaged over fixed permutations.
    """
    drivers = [name for name in dict.fromkeys(inputs.drivers) if name != CLOCK]
    has_inputs = not {"recent_load", "calendar", "events", *WEATHER}.issuperset(drivers)
    is_exact = not has_inputs or 2 ** len(drivers) <= PERMUTATIONS * len(drivers)
    present, shares = _every_coalition(len(drivers)) if is_exact else _by_permutations(len(drivers))
    kept = present[[drivers.index(name) if name != CLOCK else 0 for name in inputs.drivers]]
    predictions = members.predict(replace(inputs, values=np.where(kept[..., None], inputs.values, members.means)))
    # In single precision the last digits depend on the batch, and the effects must add up to the forecast.
    predictions[:, -1:] = members.predict(inputs)
    values = np.einsum("mcs,ms->cs", predictions, weights)
    effects = dict(zip(drivers, shares @ values, strict=True))
    effects["recent_load"] = effects["recent_load"] + values[0]
    return effects


@lru_cache
def _every_coalition(count: int) -> tuple[Bools, Floats]:
    """(drivers, coalitions) twice: who is in each, and its weight in each driver's value. It runs from none to all."""
    present = np.arange(2**count) >> np.arange(count)[:, None] & 1 == 1
    by_size = np.array([1 / (count * comb(count - 1, others)) for others in range(count)])
    others = present.sum(axis=0) - present
    return present, np.where(present, 1, -1) * by_size[others]


@lru_cache
def _by_permutations(count: int) -> tuple[Bools, Floats]:
    """The same, for the coalitions that grow along each permutation."""
    orders = np.random.default_rng(0).permuted(np.tile(np.arange(count), (PERMUTATIONS // 2, 1)), axis=1).tolist()
    weights: dict[int, Floats] = defaultdict(lambda: np.zeros(count))
    for order in [*orders, *(order[::-1] for order in orders)]:
        coalition = 0
        for driver in order:
            weights[coalition][driver] -= 1 / PERMUTATIONS
            coalition |= 1 << driver
            weights[coalition][driver] += 1 / PERMUTATIONS
    coalitions = sorted(weights)
    present = np.array(coalitions) >> np.arange(count)[:, None] & 1 == 1
    return present, np.array([weights[each] for each in coalitions]).T
