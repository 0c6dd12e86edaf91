import numpy as np
import pytest
from hierarchicalforecast.methods import MinTrace

from forecasting.totals.mint import cross_validated, mint_weights, shrinkage


def errors_of(members, samples, own_noise, seed=0):
    """(samples, 1 + members). The total's own model shares part of its members' errors."""
    random = np.random.default_rng(seed)
    parts = (random.normal(size=(samples, members)) + random.normal(size=(samples, 1))) * random.uniform(1, 9, members)
    whole = parts.sum(axis=1)
    return np.column_stack([0.5 * whole + own_noise * whole.std() * random.normal(size=samples), parts])


@pytest.mark.parametrize("members, samples", [(2, 500), (12, 200), (60, 40)])
def test_the_reconciled_forecasts_are_those_of_hierarchicalforecast(members, samples):
    errors = errors_of(members, samples, 0.7)
    forecasts = np.random.default_rng(1).uniform(50, 100, (1 + members, 5))
    forecasts[0] = 1.1 * forecasts[1:].sum(axis=0)
    theirs = MinTrace("mint_shrink").fit_predict(
        S=np.vstack([np.ones(members), np.eye(members)]),
        y_hat=forecasts,
        y_insample=errors.T.copy(),
        y_hat_insample=np.zeros(errors.T.shape),
    )["mean"]
    moves = mint_weights(errors)[:, None] * (forecasts[0] - forecasts[1:].sum(axis=0))
    assert 0 < shrinkage(errors - errors.mean(axis=0)) < 1
    np.testing.assert_allclose(moves, theirs[1:] - forecasts[1:], rtol=1e-4, atol=1e-6)


@pytest.mark.parametrize("own_noise, favoured", [(0.3, True), (8, False)])
def test_mint_is_favoured_only_where_the_totals_own_model_adds_something(own_noise, favoured):
    validation, _ = cross_validated(errors_of(6, 56 * 24, own_noise).reshape(56, 24, -1))
    assert validation.favours_mint is favoured
