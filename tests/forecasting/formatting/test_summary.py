from datetime import datetime

import pytest

from forecasting.explanations.comparison import Reference
from forecasting.formatting.summary import DayFacts, summary
from tests.forecasting.town import SETTINGS

MONDAY, SUNDAY = (datetime(2024, 1, day, 18, tzinfo=SETTINGS.clock.zone) for day in (15, 14))
OFF, WORKING = (DayFacts(off, "", {"temperature": high}, frozenset()) for off, high in ((True, 22), (False, 35)))
HOLIDAY = DayFacts(True, "Labour Day", {"temperature": 22}, frozenset())
HEAT = "the temperature (a high of 35 °C against 22 °C)"


@pytest.mark.parametrize(
    ("later", "calendar", "temperature", "other", "words"),
    [
        (WORKING, 880, 120, 34, "1,034 MW above Sunday's, mostly because it is a working day"),
        (WORKING, 500, 600, 0, f"1,100 MW above Sunday's, because of {HEAT} and because it is a working day"),
        (WORKING, 900, -600, 0, f"300 MW above Sunday's, mostly because it is a working day, although {HEAT} takes off 600 MW"),  # noqa: E501
        (WORKING, 10, 0, -400, "390 MW below Sunday's, mostly for reasons that the model cannot name"),
        (WORKING, 300, 0, 400, "700 MW above Sunday's, partly because it is a working day"),
        (WORKING, 700, -690, 0, f"about the same as Sunday's: the working day adds 700 MW, and {HEAT} takes off 690 MW"),  # noqa: E501
        (WORKING, 0, 0, 0, "about the same as Sunday's"),
        (HOLIDAY, 300, 0, 0, "300 MW above Sunday's, mostly because of the calendar (Labour Day)"),
        (OFF, 0, -300, 0, "300 MW below Sunday's, mostly because of the temperature of the hours and days before"),
    ],
)  # fmt: skip
def test_the_sentence_names_only_causes_that_point_the_way_of_the_change(later, calendar, temperature, other, words):
    changes = {"calendar": calendar, "temperature": temperature, "other": other}
    sentence = summary(SETTINGS, "peak", MONDAY, Reference(SUNDAY, 4499, "measured"), changes, OFF, later)
    assert sentence == f"Monday's peak is {words}."


def test_a_reference_that_was_not_measured_says_so():
    changes = {"calendar": 0.5, "other": 0}
    sentence = summary(SETTINGS, "curve", MONDAY, Reference(SUNDAY, 0, "forecast"), changes, OFF, WORKING)
    assert sentence.startswith("Monday's load at 18:00 is 0.50 MW above Sunday's expected load, ")
