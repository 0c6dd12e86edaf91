"""Model files as each release wrote them, trained on a stored synthetic town."""

from pathlib import Path

import numpy as np

from forecasting import History, SeriesSettings

FOLDER = Path(__file__).parent
HISTORY = FOLDER / "synthetic-town.npz"
SETTINGS = SeriesSettings("Europe/London", country="GB")


def synthetic_town():
    with np.load(HISTORY) as stored:
        return History(SETTINGS, int(stored["start"]), stored["load"], {"temperature": stored["temperature"]})


def curve_value(point):
    """The release gave the top or the sum of the curve, and a peak or an energy now takes one more step from there."""
    inputs = point.explanation.inputs if point.explanation else {}
    return point.value - inputs.get("median_of_peak", 0) - inputs.get("mean_of_energy", 0)


def answers(model):
    """For each product, the first point's value and the ends of its band."""
    history, found = synthetic_town(), {}
    for product in model.products:
        point = model.forecast(history, product, as_of="2024-03-19T09:00", weather="observed", explain=True).points[0]
        found[product] = [round(each, 3) for each in (curve_value(point), point.quantiles[0.05], point.quantiles[0.95])]
    return found
