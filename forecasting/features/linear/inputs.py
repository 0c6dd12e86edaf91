"""Terms from an input that follows the load closely, such as another party's forecast of it."""

import numpy as np

from forecasting.core.arrays import Floats
from forecasting.features.context import FeatureContext, in_steps
from forecasting.features.linear.registry import LINEAR


@LINEAR.block("{}", "the {}, against last week's load", label="{}")
def load_proxy(context: FeatureContext, name: str) -> Floats:
    return 3 * context.proxy(name).today[None]


@LINEAR.block("{}", "the recent errors of the {}", label="{}_errors")
def load_proxy_errors(context: FeatureContext, name: str) -> Floats:
    proxy = context.proxy(name)
    return np.array(
        [proxy.errors[:, -1], proxy.errors[:, -2], proxy.errors[:, -7], proxy.bias, proxy.similar_day_error]
    )


@LINEAR.block("{}", "the {} of the day, and its errors yesterday", label="{}_of_day")
def load_proxy_of_day(context: FeatureContext, name: str) -> Floats:
    proxy = context.proxy(name)
    yesterday = proxy.errors[:, -1]
    daily = [yesterday[:, -1], yesterday[:, -2], proxy.bias.mean(axis=1), proxy.today.mean(axis=1)]
    return np.concatenate([daily, 0.5 * in_steps(yesterday, 6)])
