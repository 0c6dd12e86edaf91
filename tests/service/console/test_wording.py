from datetime import UTC, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forecasting.core.clock import Clock
from service.console import wording


@pytest.mark.parametrize(
    ("value", "expected"),
    [(12345.6, "12,346"), (812.44, "812.4"), (9.549, "9.55"), (-0.04321, "−0.04321"), (0, "0"), (None, "–")],
)
def test_an_amount_has_as_many_decimals_as_its_size_needs(value, expected):
    assert wording.amount(value) == expected


def test_a_small_loss_that_rounds_to_nothing_has_no_minus():
    assert wording.amount(-0.2, 1500) == "0"


@pytest.mark.parametrize(
    ("seconds", "expected"),
    [(-5, "in the future"), (20, "just now"), (60, "1 minute ago"), (5400, "90 minutes ago"), (10**6, "12 days ago")],
)
def test_an_age_is_given_in_a_fitting_unit(seconds, expected):
    assert wording.age(seconds) == expected


@settings(derandomize=True, max_examples=25, deadline=None)
@given(
    st.sampled_from(["America/New_York", "Australia/Lord_Howe", "America/Santiago", "Asia/Tehran"]), st.integers(0, 60)
)
def test_no_two_intervals_share_a_label(zone, weeks):
    clock, start = Clock(zone, 1800), int(datetime(2021, 1, 1, tzinfo=UTC).timestamp()) + weeks * 7 * 86400
    labels = [wording.moment(time, clock) for time in range(start, start + 60 * 86400, 1800)]
    assert len(set(labels)) == len(labels)
