"""A forecast against an earlier day, on a synthetic town whose load follows the weather and the working week."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from forecasting import forecast_text, train
from forecasting.adjustments import Adjustment
from forecasting.errors import InvalidInput
from forecasting.events import Event
from forecasting.explanations.comparison import Reference
from forecasting.methods.similar_day import similar_day_forecast
from forecasting.request import WhatIf
from tests.forecasting.town import CLOCK, TOWN, during, trained, with_load

MONDAY, SUNDAY = "2023-07-17", "2023-07-16"


def compared(product="peak", as_of=MONDAY, history=TOWN, model=None, **options):
    options = {"compare": "previous-day", "weather": "observed", **options}
    return (model or trained()).forecast(history, product, as_of=as_of, **options).points


@pytest.mark.parametrize("product", ["next-hour", "next-day", "peak", "energy", "curve"])
@pytest.mark.parametrize("as_of", ["2023-03-11T09:00", "2023-11-05T09:00"])
def test_changes_lead_from_the_reference_to_the_unchanged_forecast_over_clock_changes(product, as_of):
    points = compared(product, as_of)
    assert [replace(point, comparison=None) for point in points] == list(compared(product, as_of, compare=None))
    for point in points:
        reference, changes = point.comparison.reference, point.comparison.changes
        assert reference.value + sum(changes.values()) == pytest.approx(point.value)
        assert (point.start.date() - reference.start.date()).days == 1
        assert [*changes] == ["calendar", *trained().weather["variables"], "other"]
        assert abs(changes["other"]) < 0.1 * point.value


def test_the_reference_is_what_was_measured():
    sunday = TOWN.load[during(SUNDAY, MONDAY)]
    (peak,), (energy,) = compared("peak"), compared("energy")
    assert (peak.comparison.reference.value, peak.comparison.reference.source) == (sunday.max(), "measured")
    assert peak.comparison.reference.start.hour == sunday.argmax()
    assert energy.comparison.reference.value == pytest.approx(sunday.sum())
    assert [point.comparison.reference.value for point in compared("next-day")] == sunday.tolist()


@pytest.mark.parametrize("product", ["peak", "energy"])
def test_a_day_to_come_is_compared_as_its_own_request_gives_it(product):
    mill = [Adjustment(CLOCK.time(MONDAY), CLOCK.time("2023-07-18"), "add", 200)]
    (monday,) = compared(product, f"{SUNDAY}T09:00", adjustments=mill)
    (tuesday,) = compared(product, f"{SUNDAY}T09:00", adjustments=mill, date="2023-07-18")
    assert (tuesday.comparison.reference.value, tuesday.comparison.reference.source) == (monday.value, "forecast")
    added = 200 * (24 if product == "energy" else 1)
    assert monday.comparison.changes["adjustments"] == pytest.approx(added)
    assert tuesday.comparison.changes["adjustments"] == pytest.approx(-added)
    assert "dispatcher's adjustment" in tuesday.comparison.summary


def test_tomorrows_peak_is_compared_with_todays_as_far_as_it_is_known():
    for time, source in (("09:00", "forecast"), ("23:00", "measured")):
        (today,), (tomorrow,) = (compared("peak", f"{SUNDAY}T{time}", date=day) for day in (SUNDAY, MONDAY))
        assert tomorrow.comparison.reference == Reference(today.peak_time, today.value, source)
        assert today.comparison.reference.source == "measured"


def test_load_after_the_origin_is_never_the_reference():
    as_of = f"{SUNDAY}T09:00"
    altered = with_load(np.where(during(as_of), 5 * TOWN.load, TOWN.load))
    points = compared("next-day", as_of, altered)
    assert points == compared("next-day", as_of)
    assert [point.comparison.reference.source for point in points] == ["measured"] * 9 + ["forecast"] * 15


def test_a_faulty_reading_is_not_the_reference():
    spiked = with_load(np.where(during(f"{SUNDAY}T03:00", f"{SUNDAY}T04:00"), 20 * TOWN.load, TOWN.load))
    assert compared(history=spiked)[0].comparison.reference == compared()[0].comparison.reference
    assert compared("next-day", history=spiked)[3].comparison.reference.source == "estimated"


def test_the_working_week_is_put_down_to_the_calendar():
    monday, saturday = (compared(as_of=day)[0].comparison for day in ("2023-04-17", "2023-04-22"))
    assert monday.changes["calendar"] > 50 > -50 > saturday.changes["calendar"]
    assert monday.summary.startswith("Monday's peak is ")
    assert "MW above Sunday's" in monday.summary
    assert "because it is a working day" in monday.summary
    assert abs(compared(as_of="2023-04-17", compare=date(2023, 4, 10))[0].comparison.changes["calendar"]) < 20


def test_a_hotter_day_is_put_down_to_the_temperature():
    (plain,), (hot,) = (compared(as_of="2023-07-19", what_if=WhatIf(temperature_offset=each)) for each in (0, 5))
    more = hot.comparison.changes["temperature"] - plain.comparison.changes["temperature"]
    assert more == pytest.approx(hot.value - plain.value, rel=0.15)
    assert "mostly because of the temperature (a high of" in hot.comparison.summary


def test_record_heat_levels_off_in_the_reference_and_the_causes_as_in_the_forecast():
    heat = {"as_of": "2023-07-19", "what_if": WhatIf(temperature_offset=12)}
    first, second = (compared("next-day", date=day, **heat) for day in ("2023-07-19", "2023-07-20"))
    assert "saturation" in compared(explain=True, **heat)[0].explanation.contributions
    assert [point.comparison.reference.value for point in second] == pytest.approx([point.value for point in first])
    changes = max(first, key=lambda point: point.value).comparison.changes
    assert abs(changes["other"]) < 0.15 * changes["temperature"]


def test_an_event_is_a_cause_on_its_day_and_the_next():
    starts = CLOCK.time("2022-01-04") + 9 * 86400 * np.arange(41)
    events = tuple(Event("Smelter on", start, start + 86400) for start in starts.tolist())
    running = ((TOWN.times[:, None] >= starts) & (TOWN.times[:, None] < starts + 86400)).any(axis=1)
    history = replace(TOWN, load=TOWN.load + 200 * running, events=events)
    model = train(history.between("2022-01-01", "2022-12-20"), "regression")
    on, off = (compared("peak", day, history, model)[0].comparison for day in ("2022-12-21", "2022-12-22"))
    assert (on.changes["events"], off.changes["events"]) == pytest.approx((200, -200), rel=0.25)
    assert "an event (Smelter on)" in on.summary


def test_similar_days_know_only_the_calendar():
    (point,) = similar_day_forecast(TOWN, "peak", as_of="2023-04-17", compare="previous-day").points
    assert [*point.comparison.changes] == ["calendar", "other"]
    assert point.comparison.changes["calendar"] > 0


def test_the_oldest_day_allowed_can_be_compared_with():
    assert compared(compare="2023-05-22")[0].comparison.summary.startswith("17 July's peak is")


@pytest.mark.parametrize("day", [MONDAY, "2023-05-21", "yesterday", "", 7])
def test_any_other_day_is_refused(day):
    with pytest.raises(InvalidInput, match="compare must be"):
        compared(compare=day)


def test_a_named_day_without_load_is_refused():
    with pytest.raises(InvalidInput, match="no valid load on 2023-07-10"):
        compared(
            history=with_load(np.where(during("2023-07-10", "2023-07-11"), np.nan, TOWN.load)), compare="2023-07-10"
        )


def test_text_leads_with_the_comparison():
    forecast = trained().forecast(TOWN, "peak", as_of=MONDAY, weather="observed", compare="previous-day")
    text = " ".join(forecast_text(forecast).split())
    assert text.index(forecast.points[0].comparison.summary) < text.index("everything else") < text.index("Forecast (")
