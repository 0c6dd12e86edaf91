"""Shares the nonlinear members' predictions out among the drivers."""

from dataclasses import replace
from math import comb

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.methods.auto.blocks import CLOCK
from forecasting.methods.auto.inputs import MemberInputs
from forecasting.methods.auto.members import NonlinearMembers


def shapley_effects(members: NonlinearMembers, inputs: MemberInputs, weights: Floats) -> dict[str, Floats]:
    """Exact Shapley values by slot for a single sample, against the mean inputs of training.

    ``weights`` is (3, slots). What the members predict for the mean inputs goes to the recent load.
    """
    drivers = [name for name in dict.fromkeys(inputs.drivers) if name != CLOCK]
    coalitions = np.arange(2 ** len(drivers))
    present = coalitions >> np.arange(len(drivers))[:, None] & 1 == 1
    kept = present[[drivers.index(name) if name != CLOCK else 0 for name in inputs.drivers]]
    mixed = replace(inputs, values=np.where(kept[..., None], inputs.values, members.means))
    predictions = members.predict(mixed)
    # In single precision the last digits depend on the batch, and the effects must add up to the forecast.
    predictions[:, -1:] = members.predict(inputs)
    values = np.einsum("mcs,ms->cs", predictions, weights)
    effects = {}
    for bit, name in enumerate(drivers):
        without = coalitions[~present[bit]]
        shares = [1 / (len(drivers) * comb(len(drivers) - 1, each.bit_count())) for each in without.tolist()]
        effects[name] = np.array(shares) @ (values[without | 1 << bit] - values[without])
    effects["recent_load"] = effects["recent_load"] + values[0]
    return effects
