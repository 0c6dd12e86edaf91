"""Today's peak and the month's, through the API and on the console."""

import csv

import pytest

from tests.service.console.reading import NORTH, text

TODAY = "2025-03-05"


def highest(client, series, start):
    return max(row["load"] for row in client.get(f"{series}/observations?start={start}").ok()["observations"])


def test_todays_peak_and_the_months_are_served(client, trained):
    (point,) = client.forecast(trained, "peak", date=TODAY, threshold=1, month_peak="true")["points"]
    assert point["measured_so_far"] == pytest.approx(highest(client, trained, TODAY))
    assert point["month_peak"]["measured_so_far"] == pytest.approx(highest(client, trained, "2025-03-01"))
    assert point["exceedance_probability"] == 1
    (row,) = csv.DictReader(
        client.get(f"{trained}/forecasts/peak?date={TODAY}&month_peak=true&format=csv").text.split()
    )
    assert float(row["month_peak_probability"]) == pytest.approx(point["month_peak"]["probability"])
    assert float(row["measured_so_far"]) == pytest.approx(point["measured_so_far"])
    words = client.get(f"{trained}/forecasts/peak?date={TODAY}&month_peak=true&format=text").text
    assert "Measured so far" in words and "Chance that this is the month's peak" in words


def test_an_adjustment_late_in_the_month_counts_but_is_not_listed(client, trained):
    change = {"operation": "add", "reason": "A test run", "author": "Desk"}
    for day, amount, chance in (("06", 2000, 1), ("28", 5000, 0)):
        period = {"start": f"2025-03-{day}T17:00", "end": f"2025-03-{day}T19:00", "amount": amount}
        client.post(f"{trained}/adjustments", json=change | period).ok()
        reply = client.forecast(trained, "peak", month_peak="true")
        assert (reply["points"][0]["month_peak"]["probability"], len(reply["adjustments"])) == (chance, 1)


def test_a_fallbacks_wider_band_stays_above_what_was_measured(client, loaded):
    so_far = highest(client, loaded, TODAY)
    reply = client.forecast(loaded, "peak", date=TODAY, threshold=so_far - 1, quantiles="0.001,0.5", month_peak="true")
    (point,) = reply["points"]
    assert reply["fallback"] and point["quantiles"]["0.001"] == pytest.approx(so_far)
    assert point["exceedance_probability"] == 1 and "month_peak" in point


def test_todays_peak_can_be_issued_and_is_not_scored(client, trained):
    client.post(f"{trained}/issued-forecasts", json={"product": "peak", "date": TODAY}).ok()
    assert client.get(f"{trained}/accuracy").ok()["products"] == []
    schedule = {"action": "issue", "cron": "0 12 * * *", "days_ahead": 0}
    client.post(f"{trained}/schedules", json=schedule | {"product": "peak", "month_peak": True}).ok()
    assert "only peak and energy" in client.post(f"{trained}/schedules", json=schedule).problem(422)


def test_the_console_puts_today_before_tomorrow(client, trained):
    value = client.forecast(trained, "peak", date=TODAY)["points"][0]["value"]
    page = text(client, NORTH)
    assert page.index("Today's peak, Wed 5 Mar") < page.index("Chance of March's peak") < page.index("Peak on Thu")
    assert f"{value:,.0f}" in page and f"{value:,.0f}" in text(client, f"{NORTH}/row")
    assert "readings are missing" not in page
    client.post(f"{trained}/events", json={"name": "Storm", "kind": "outage", "start": "2025-03-02"}).ok()
    assert "readings are missing" in text(client, NORTH)
    assert "Today's" not in text(client, NORTH, date="2025-03-01")
