from dataclasses import replace

import numpy as np
import pytest

from forecasting import train
from forecasting.evaluation.backtest import backtest
from forecasting.evaluation.comparison import compare
from forecasting.evaluation.plan import Plan

TOTALS = ("peak", "energy")


@pytest.fixture(scope="module")
def regression(town):
    return train(town, "regression")


@pytest.fixture(scope="module")
def tree(town):
    return train(town, "tree")


def test_the_better_method_wins_on_days_that_neither_has_seen(town, regression, tree):
    found = compare(town, regression, tree, TOTALS)
    trial = found.trial
    assert found.better
    assert (trial.product, trial.start, trial.end, trial.weather) == ("peak", "2025-02-15", "2025-03-15", "observed")
    assert trial.candidate.refitted
    assert trial.incumbent.refitted
    results = backtest(town, Plan(("regression", "tree"), weather="observed")).results
    assert [trial.candidate.figures.mae, trial.incumbent.figures.mae] == [result.overall.mae for result in results]


def test_the_worse_method_loses(town, regression, tree):
    found = compare(town, tree, regression, TOTALS)
    assert not found.better
    assert found.detail.endswith("The active model stays.")


def test_the_same_recipe_goes_to_the_more_recent_data(town, regression):
    older = train(town.between(None, "2025-03-08"), "regression")
    assert compare(town, regression, older, regression.products).better
    assert not compare(town, older, regression, regression.products).better


def test_a_model_from_before_the_trial_stands_as_itself_and_beats_a_refresh_on_spoilt_data(town):
    older = train(town.between(None, "2025-01-15"), "regression")
    clock = town.settings.clock
    spoilt = (town.times >= clock.time("2025-01-15")) & (town.times < clock.time("2025-02-08"))
    # A thermometer wired backwards: every reading looks plausible.
    temperature = town.weather["temperature"]
    history = replace(
        town, weather={"temperature": np.where(spoilt, 2 * temperature[spoilt].mean() - temperature, temperature)}
    )
    found = compare(history, train(history, "regression"), older, older.products)
    assert not found.trial.incumbent.refitted
    assert not found.better, found.detail


def test_a_short_history_gets_a_shorter_trial(town, tree):
    short = train(town.between("2025-02-01"), "regression")
    assert compare(town, short, tree, TOTALS).trial.start == "2025-03-01"


def test_the_active_model_stays_if_no_days_can_be_spared(town, tree):
    found = compare(town, train(town.between("2025-02-13"), "regression"), tree, TOTALS)
    assert (found.better, found.trial) == (False, None)
    assert "could not be compared" in found.detail
