import numpy as np
import pytest

from forecasting.evaluation.synthetic import synthetic_history
from forecasting.features.cleaned_days import training_days
from forecasting.features.weeks import RECENT_WEEKS, Weeks
from forecasting.methods.weekly import decomposition, hierarchical, least_squares
from forecasting.methods.weekly.best import CANDIDATES, train_best_weekly
from forecasting.pipeline.weekly_validation import folds, hold_out
from forecasting.series import SeriesSettings

SETTINGS = SeriesSettings("America/New_York", country="US")
PAPER = {"cos1": -472.9, "sin1": -438.2, "cos2": 1117.8, "sin2": 1310.4}
"""The least-squares coefficients of Koch et al., here the truth of a synthetic series."""


def weeks_of(count=104, growth=-2.38, noise=0.0, waves=PAPER, extra=0.0):
    blank = Weeks(SETTINGS, 2080, np.zeros(RECENT_WEEKS + count))
    load = (
        14962.0
        + growth * np.arange(-RECENT_WEEKS, count)
        + sum(size * blank.fact(name) for name, size in waves.items())
    )
    load += np.random.default_rng(0).normal(0, noise, len(load)) + extra
    load[:RECENT_WEEKS] = np.nan
    return Weeks(SETTINGS, blank.first, load)


def squares(weeks, **params):
    return least_squares.fit_terms(weeks, weeks.measured_rows, least_squares.METHOD.checked_params(params))


def test_least_squares_recovers_its_terms():
    terms = squares(weeks_of(noise=1))
    assert (terms.base, terms.growth) == pytest.approx((14962, -2.38), rel=0.01)
    assert terms.calendar == pytest.approx(PAPER, abs=1)


@pytest.mark.parametrize(("waves", "count"), [({}, 0), ({"sin1": 900}, 1), (PAPER, 2), ({"cos3": 900}, 3)])
def test_least_squares_takes_as_many_harmonics_as_there_are(waves, count):
    assert len(squares(weeks_of(noise=200, waves=waves)).calendar) == 2 * count


def test_decomposition_is_the_papers_sequence_of_residuals():
    weeks = weeks_of(noise=300)
    rows = weeks.measured_rows
    terms, load, week = decomposition.decompose(weeks, rows, {"harmonics": 2}), weeks.load[rows], rows - rows.mean()
    growth = week @ load / (week @ week)
    residual = load - load.mean() - growth * week
    assert terms.growth == pytest.approx(growth)
    assert terms.usual(weeks, rows).mean() == pytest.approx(load.mean())
    assert terms.calendar == pytest.approx({name: weeks.fact(name)[rows] @ residual / 52 for name in PAPER}, rel=0.02)


def test_decomposition_leaves_out_a_part_year():
    weeks = weeks_of(count=120)
    terms = decomposition.decompose(weeks, weeks.measured_rows, {"harmonics": 2})
    assert terms.last_week - terms.first_week + 1 == 104


def test_one_year_shows_no_growth():
    weeks = weeks_of(count=52, growth=5)
    assert squares(weeks).growth == decomposition.decompose(weeks, weeks.measured_rows, {"harmonics": 2}).growth == 0


def test_growth_is_held_three_years_after_training():
    terms, later = squares(weeks_of(growth=10, waves={}), harmonics=0), weeks_of(count=600)
    assert terms.usual(later, RECENT_WEEKS + np.array([200, 259, 500])) == pytest.approx([16962, 17552, 17552])


def test_the_extended_inputs_learn_holidays_and_persistence():
    noise = np.random.default_rng(1).normal(0, 50, 308)
    wander = np.array([noise[: n + 1] @ 0.7 ** np.arange(n, -1, -1) for n in range(308)])
    terms = squares(weeks_of(300, waves={**PAPER, "holidays": -400}, extra=wander), inputs="extended")
    assert terms.calendar["holidays"] == pytest.approx(-400, abs=30)
    assert sum(terms.carried) == pytest.approx(np.corrcoef(wander[1:], wander[:-1])[0, 1], abs=0.05)


@pytest.mark.parametrize("combiner", ["rbf", "genetic"])
def test_a_hierarchy_depends_on_its_seed_alone(combiner):
    weeks = weeks_of(noise=300)

    def fitted(seed):
        params = hierarchical.METHOD.checked_params({"combiner": combiner, "seed": seed})
        return hierarchical.fit_hierarchy(weeks, weeks.measured_rows, params).averages(
            weeks.samples(weeks.measured_rows)
        )

    assert np.array_equal(fitted(1), fitted(1)) and not np.array_equal(fitted(1), fitted(2))


@pytest.mark.parametrize("name", CANDIDATES)
@pytest.mark.parametrize("level", [0.0, -7.0])
def test_constant_load_is_forecast_exactly(name, level):
    weeks = Weeks(SETTINGS, 2080, np.where(np.arange(112) < RECENT_WEEKS, np.nan, level))
    assert hold_out(weeks, CANDIDATES[name], lambda _: None).loss < 1e-9


@pytest.mark.parametrize("count", [48, 74, 88, 104, 400])
def test_no_fold_trains_on_a_week_that_it_is_scored_on(count):
    splits = folds(weeks_of(count))
    assert 3 <= len(splits) <= 8
    assert all(len(rows) >= 36 and not np.isin(held, rows).any() for rows, held in splits)
    assert count < 88 or all(rows[-1] < held[0] for rows, held in splits)


def test_the_best_method_is_the_one_with_the_least_held_out_error():
    days = training_days(synthetic_history(SETTINGS, "2022-01-01", "2024-03-01"))
    best, weeks = train_best_weekly(days), Weeks.for_training(days)
    losses = {name: hold_out(weeks, fit, lambda _: None).loss for name, fit in CANDIDATES.items()}
    assert losses[best.predictor.name] == min(losses.values()) < max(losses.values())
    assert best.predictor.name in best.describe(SETTINGS).summary


@pytest.mark.parametrize("end", ["2024-01-04", "2024-09-01"])
def test_under_a_year_there_is_no_best_method(end):
    assert train_best_weekly(training_days(synthetic_history(SETTINGS, "2024-01-02", end))) is None
