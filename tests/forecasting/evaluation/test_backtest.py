import csv
import io
from dataclasses import replace

import numpy as np
import pytest

from forecasting import train
from forecasting.errors import NotEnoughData
from forecasting.evaluation.backtest import backtest, check_backtest
from forecasting.evaluation.export import points_csv
from forecasting.evaluation.plan import Plan
from forecasting.events import Event

PLAN = Plan(("regression",), start="2025-03-07", end="2025-03-11", issue_time="09:00", refit_days=2, weather="observed")


def changed(history, start, end, factor):
    clock = history.settings.clock
    within = (history.times >= clock.time(start)) & (history.times < clock.time(end))
    return replace(history, load=np.where(within, factor * history.load, history.load))


@pytest.fixture(scope="module")
def shares():
    return []


@pytest.fixture(scope="module")
def found(town, shares):
    return backtest(town, PLAN, shares.append)


def test_the_points_are_those_that_a_model_of_the_time_would_have_issued(town, found):
    model = train(town.between(None, "2025-03-08T09:00"), "regression")
    issued = model.forecast(town.between(None, "2025-03-11"), as_of="2025-03-09T09:00", weather="observed")
    (result,) = found.results
    assert result.trainings == 2
    assert result.points.value[-24:].tolist() == [point.value for point in issued.points]
    assert result.points.quantiles[-1].tolist() == list(issued.points[-1].quantiles.values())


def test_load_after_the_forecast_origin_changes_neither_its_model_nor_its_forecast(town, found):
    other = backtest(changed(town, "2025-03-08T09:00", "2025-03-15", 1.1), PLAN).results[0].points
    points, until = found.results[0].points, town.settings.clock.time("2025-03-08T09:00")
    same = points.value == other.value
    assert same[points.as_of <= until].all()
    assert not same[points.as_of > until].any()


def test_each_breakdown_adds_up_to_the_whole(found):
    (result,) = found.results
    assert result.overall.count == 4 * 24 - 1
    assert result.by_hour[2].count == 3
    assert {name: each.count for name, each in result.by_day_type.items()} == {"weekend": 47, "workday": 48}
    for breakdown in (result.by_hour, result.by_day_type, result.by_month):
        total = sum(each.mae * each.count for each in breakdown.values())
        assert total == pytest.approx(result.overall.mae * result.overall.count)
    assert result.overall.peak.count == 4
    assert result.overall.skill > 0


def test_the_csv_reproduces_the_figures(found):
    rows = list(csv.DictReader(io.StringIO(points_csv(found))))
    overall = found.results[0].overall
    for product, mae in (("next-day", overall.mae), ("peak", overall.peak.mae)):
        errors = [abs(float(row["value"]) - float(row["measured"])) for row in rows if row["product"] == product]
        assert np.mean(errors) == pytest.approx(mae)
    assert (rows[0]["as_of"], rows[0]["start"]) == ("2025-03-06T09:00:00-05:00", "2025-03-07T00:00:00-05:00")
    assert rows[-1]["measured_peak_time"].startswith("2025-03-10T")


def test_progress_only_rises(shares, found):
    assert shares == sorted(shares)
    assert shares[0] >= 0
    assert 0.9 < shares[-1] <= 1


def test_progress_can_cancel(town):
    def cancel(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        backtest(town, PLAN, cancel)


def test_known_weather_without_stored_forecasts_is_estimated_and_says_so(town):
    (result,) = backtest(town, Plan(("regression",), start="2025-03-13")).results
    assert set(result.points.weather_source) == {"estimated"}
    assert [(tally.code, tally.count) for tally in result.warnings] == [("weather_estimated", 2)]
    assert "set weather to observed" in result.warnings[0].detail


def test_faulty_readings_and_outages_are_not_scored(town):
    clock = town.settings.clock
    outage = Event("storm", clock.time("2025-03-14T06:00"), clock.time("2025-03-14T12:00"), "outage")
    history = changed(
        changed(town, "2025-03-13T10:00", "2025-03-13T11:00", 0), "2025-03-14T06:00", "2025-03-14T12:00", 0.2
    )
    found = backtest(replace(history, events=(outage,)), Plan(("regression",), start="2025-03-13", weather="observed"))
    assert found.unscored == {"missing": 0, "faulty": 1, "outage": 6}
    assert found.results[0].overall.count == 41
    assert found.results[0].overall.mape < 5


def test_forecasts_that_a_dead_meter_rules_out_are_counted_as_skipped(town):
    history = changed(town, "2025-03-01", "2025-03-11", np.nan)
    (result,) = backtest(history, Plan(("regression",), product="energy", start="2025-03-08")).results
    assert [(tally.code, tally.count) for tally in result.skipped] == [("stale_load", 3)]
    assert result.overall.count == 3


def test_several_methods_are_scored_on_the_same_days(town):
    found = backtest(town, Plan(("regression", "tree"), product="energy", start="2025-03-12"))
    assert found.to_dict()["unit"] == "MWh"
    assert [(result.method, result.overall.count) for result in found.results] == [("regression", 3), ("tree", 3)]


def test_too_little_before_the_period_is_refused_without_training(town):
    with pytest.raises(NotEnoughData, match="a later start may help"):
        check_backtest(town, Plan(start="2024-12-10"))
    with pytest.raises(NotEnoughData, match="needs"):
        check_backtest(town, Plan(start="2025-03-10", training_start="2025-03-01"))


def test_a_period_without_load_is_refused(town):
    with pytest.raises(NotEnoughData, match="no load from 2025-03-02"):
        check_backtest(changed(town, "2025-03-01", "2025-03-11", np.nan), Plan(start="2025-03-02", end="2025-03-05"))
