"""Chooses the weights of a series' stations, by how well their mean temperature explains its load.

This is greedy forward selection with replacement (Caruana et al., "Ensemble Selection from Libraries of Models", 2004).
"""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.core.clock import YEAR
from forecasting.core.scale import LoadScale
from forecasting.weather.grids import WeatherGrids

PICKS = 10
"""So weights come in tenths."""
SCORED_SLOTS = 8
MOST_DAYS = 3 * 365
FEWEST_DAYS = 14
"""With fewer days of load, the stations get equal weights."""
_HALF_LIVES = (1.0, 10.0)
"""In hours: the load follows the temperature at once, and as buildings warm and cool."""


def choose_stations(temperatures: Mapping[str, Floats], load: Floats, first_day: int) -> dict[str, float]:
    """From (days, slots) of each station's temperature without gaps, and of the load with NaN for gaps."""
    rows = np.flatnonzero((~np.isnan(load[1:] + load[:-1])).mean(axis=1) > 0.5)[-MOST_DAYS:] + 1
    if len(temperatures) == 1 or len(rows) < FEWEST_DAYS:
        return dict.fromkeys(temperatures, 1 / len(temperatures))
    slots = np.arange(1, 2 * SCORED_SLOTS, 2) * load.shape[1] // (2 * SCORED_SLOTS)
    scaled = LoadScale.fit(load).forward(load)[:, slots]
    target, others = scaled[rows].T, _other_terms(scaled[rows - 1].T, first_day + rows)
    centre, spread = np.mean([*temperatures.values()]), np.std([*temperatures.values()]) or 1
    smoothed = {}
    for name, grid in temperatures.items():
        weather = WeatherGrids({name: (grid[None] - centre) / spread})
        today, slow = (weather.get(name, half_life)[0][:, slots] for half_life in _HALF_LIVES)
        smoothed[name] = np.stack([today[rows].T, slow[rows].T, today[rows - 1].T], axis=2)
    picks: list[str] = []
    for _ in range(PICKS):
        total = sum(smoothed[name] for name in picks)
        errors = {name: _error((total + each) / (len(picks) + 1), others, target) for name, each in smoothed.items()}
        picks.append(min(errors, key=errors.__getitem__))
    return {name: count / PICKS for name, count in Counter(picks).most_common()}


def _other_terms(yesterday: Floats, days: Ints) -> Floats:
    """(slots, days, terms): the load of the day before, the weekday and, given a year, the season and a trend."""
    terms = [*(days % 7 == np.arange(7)[:, None])]
    if np.ptp(days) > YEAR:
        angle = 2 * np.pi * days / YEAR
        terms += [np.cos(angle), np.sin(angle), np.cos(2 * angle), np.sin(2 * angle), (days - days[-1]) / YEAR]
    daily = np.broadcast_to(np.array(terms, float).T, (*yesterday.shape, len(terms)))
    return np.concatenate([daily, yesterday[..., None]], axis=2)


def _error(temperatures: Floats, others: Floats, target: Floats) -> float:
    """The mean absolute residual of a regression for each slot, on a cubic in each temperature."""
    squares = temperatures * temperatures
    terms = np.concatenate([others, temperatures, squares, squares * temperatures, target[..., None]], axis=2)
    terms[np.isnan(terms).any(axis=2)] = 0
    grams = terms.transpose(0, 2, 1) @ terms
    fitted = np.linalg.solve(grams[:, :-1, :-1] + 1e-2 * np.eye(terms.shape[2] - 1), grams[:, :-1, -1:])
    return float(np.abs(terms[..., -1:] - terms[..., :-1] @ fitted).mean())
