import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from forecasting import dump_model, train
from tests.forecasting.town import CLOCK, TOWN, during, measured, trained, values, with_load


def error(model, history, start, days):
    first = CLOCK.day_of(CLOCK.time(start))
    moments = [CLOCK.local(CLOCK.day_start(first + day)) for day in days]
    forecasts = [model.forecast(history, as_of=moment, weather="observed") for moment in moments]
    return np.mean([np.abs(values(each) / measured(each, history) - 1).mean() for each in forecasts])


def test_it_is_not_clearly_worse_than_its_regression():
    auto, regression = (
        error(trained(method), TOWN, "2023-01-01", range(0, 360, 4)) for method in ("auto", "regression")
    )
    assert auto < 1.02 * regression


def test_it_learns_a_habit_that_began_after_training():
    days, slots = CLOCK.locate(TOWN.times)
    late_shift = during("2023-03-01") & ((days + 3) % 7 == 2) & (slots >= 12)
    history = with_load(TOWN.load * (1 + 0.05 * late_shift))
    auto, regression = (
        error(trained(method), history, "2023-04-26", range(0, 70, 7)) for method in ("auto", "regression")
    )
    assert auto < 0.9 * regression


def test_the_explanation_names_drivers_and_the_members_weights():
    point = trained("auto").forecast(TOWN, as_of="2023-07-19", weather="observed", explain=True).points[15]
    weights, contributions = point.explanation.weights, point.explanation.contributions
    assert list(weights) == ["regression", "boosted_trees", "interval_networks", "day_networks"]
    assert min(weights.values()) >= 0
    assert sum(weights.values()) == pytest.approx(1)
    assert set(contributions) == {"baseline", "recent_load", "calendar", "temperature", "recent_errors", "recent_days"}


def test_the_allowance_for_a_day_not_yet_over_is_explained_and_fades_as_the_day_ends():
    def allowance(time):
        points = trained("auto").forecast(TOWN, as_of=f"2023-07-18T{time}", weather="observed", explain=True).points
        assert [sum(each.explanation.contributions.values()) for each in points] == pytest.approx(
            [each.value for each in points]
        )
        return np.mean([abs(each.explanation.contributions["unseen_load"]) for each in points])

    assert allowance("09:00") > 5 * allowance("23:00") > 0


def test_a_weekend_is_put_down_to_the_calendar():
    point = trained("auto").forecast(TOWN, as_of="2023-04-15", weather="observed", explain=True).points[13]
    contributions = point.explanation.contributions
    assert min(contributions, key=contributions.get) == "calendar"


def test_training_is_repeatable_for_a_seed():
    month = TOWN.between("2023-03-01", "2023-04-05")
    first, again, other = (train(month, params={"seed": seed}) for seed in (0, 0, 1))
    assert dump_model(first) == dump_model(again)
    assert first.forecast(month) != other.forecast(month)


def test_a_short_history_does_not_serve_weekly():
    assert "weekly" not in train(TOWN.between("2023-03-01", "2023-04-05")).products


def test_progress_rises_and_can_cancel():
    seen = []

    def progress(done):
        seen.append(done)
        if done > 0.3:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        train(TOWN.between("2023-03-01", "2023-04-05"), progress=progress)
    assert 0 < seen[0] < seen[-1] < 1


@pytest.mark.parametrize("method", ["auto", "regression"])
def test_training_keeps_blas_to_one_thread(method):
    threads = set()

    def progress(done):
        threads.update(pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas")

    with threadpool_limits(2, "blas"):
        train(TOWN.between("2023-03-01", "2023-04-05"), method, progress=progress)
    assert threads == {1}
