from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from forecasting import SeriesSettings
from forecasting.core.clock import Clock, day_number
from forecasting.errors import InvalidInput, NotEnoughData, TooLarge
from forecasting.evaluation.plan import Plan, origins, refit_groups, settled
from forecasting.evaluation.synthetic import synthetic_history
from forecasting.request import checked_request

NEW_YORK = Clock("America/New_York", 3600)


def issued(day, issue_time, days_ahead=1):
    first = day_number(date.fromisoformat(day))
    return NEW_YORK.text(origins("next-day", NEW_YORK, first, first + 1, issue_time, days_ahead)[0].as_of)


def test_the_default_is_the_last_four_weeks_of_whole_days(town):
    plan = settled(Plan(), town.between(None, "2025-03-14T09:00"))
    assert (plan.product, plan.start, plan.end) == ("next-day", "2025-02-14", "2025-03-14")
    assert settled(plan, town) == plan


def test_the_default_product_is_one_that_every_method_serves(town):
    assert settled(Plan(("regression", "tree")), town).product == "peak"


@pytest.mark.parametrize(
    ("day", "issue_time", "days_ahead", "as_of"),
    [
        ("2025-03-09", "09:00", 1, "2025-03-08T09:00:00-05:00"),
        ("2025-03-10", "09:00", 1, "2025-03-09T09:00:00-04:00"),
        ("2025-03-10", "09:00", 3, "2025-03-07T09:00:00-05:00"),
        ("2025-03-10", None, 1, "2025-03-10T00:00:00-04:00"),
        ("2025-03-10", "00:00", 1, "2025-03-09T00:00:00-05:00"),
        pytest.param("2025-03-10", "02:30", 1, "2025-03-09T03:30:00-04:00", id="skipped"),
        pytest.param("2025-11-03", "01:30", 1, "2025-11-02T01:30:00-04:00", id="repeated"),
    ],
)
def test_the_issue_time_is_on_the_local_clock(day, issue_time, days_ahead, as_of):
    assert issued(day, issue_time, days_ahead) == as_of


@given(
    st.sampled_from(["America/New_York", "America/Santiago", "America/Havana", "Asia/Kolkata", "Australia/Sydney"]),
    st.none() | st.times().map(lambda time: f"{time:%H:%M}"),
    st.integers(1, 7),
)
def test_every_day_of_a_year_can_be_asked_for_from_its_forecast_origin(zone, issue_time, days_ahead):
    clock = Clock(zone, 3600)
    for as_of, day in origins("next-day", clock, 20089, 20089 + 365, issue_time, days_ahead):
        request = checked_request(clock, "next-day", as_of, {"date": clock.local(clock.day_start(day)).date()})
        assert as_of <= request.start == clock.day_start(day)


def test_a_refit_interval_splits_the_period(town):
    plan = settled(Plan(start="2025-03-01", end="2025-03-11", refit_days=4), town)
    assert [len(run) for run in refit_groups(plan, NEW_YORK)] == [4, 4, 2]


def test_next_hour_is_issued_in_every_real_hour(town):
    plan = settled(Plan(product="next-hour", start="2025-03-09", end="2025-03-10"), town)
    assert len(refit_groups(plan, NEW_YORK)[0]) == 23


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"methods": ()}, "one or more"),
        ({"methods": "auto"}, "one or more"),
        ({"methods": ("auto", "auto")}, "each once"),
        ({"methods": ("magic",)}, "no method 'magic'"),
        ({"params": {"cpm": {}}}, "not among the methods"),
        ({"methods": ("gmdh",), "params": {"gmdh": {"cpm": "high"}}}, "params.cpm"),
        ({"methods": ("tree",), "product": "next-day"}, "Set product to peak or energy"),
        ({"methods": ("tree", "least-squares")}, "no product in common"),
        ({"product": "curve"}, "product must be"),
        ({"issue_time": "9am"}, "such as 09:00"),
        ({"issue_time": "24:00"}, "such as 09:00"),
        ({"issue_time": "09:00", "product": "next-hour"}, "Leave them out"),
        ({"days_ahead": 8}, "from 1 to 7"),
        ({"refit_days": 0}, "refit_days"),
        ({"weather": "perfect"}, "known or observed"),
        ({"start": "2025-03-01T09:00"}, "a local date"),
        ({"start": "0001-01-01"}, "years 1951"),
        ({"start": "2025-03-02", "end": "2025-03-02"}, "must be after start"),
        ({"training_start": "2025-03-01"}, "before start"),
        ({"methods": ("least-squares",), "start": "2025-03-04", "end": "2025-03-15"}, "no whole week"),
    ],
)
def test_a_wrong_plan_is_refused_with_its_cause(town, fields, cause):
    with pytest.raises(InvalidInput, match=cause):
        settled(Plan(**fields), town)


@pytest.mark.parametrize("fields", [{"end": "2025-03-16"}, {"start": "2025-03-15"}])
def test_days_after_the_load_are_refused(town, fields):
    with pytest.raises(NotEnoughData, match="ends by 2025-03-15"):
        settled(Plan(**fields), town)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"start": "2020-01-01"}, "limit is 1,100"),
        ({"start": "2024-06-01", "refit_days": 1}, "trainings, and the limit is 120"),
        ({"start": "2022-06-01", "product": "next-hour"}, "forecasts, and the limit is 20,000"),
        ({"start": "2022-06-01", "methods": ("auto", "gmdh")}, "points, and the limit is 500,000"),
    ],
)
def test_a_plan_past_a_limit_is_refused(fields, cause):
    history = synthetic_history(SeriesSettings("UTC", 5), "2025-03-01", "2025-03-15")
    with pytest.raises(TooLarge, match=cause):
        settled(Plan(**fields), history)
