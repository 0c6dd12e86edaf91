"""Load in a wrong unit, and load with a wrong date."""

import pytest

from tests.service.console.reading import NORTH, SERIES_PAGES, text
from tests.service.helpers import NOW, town_csv

DAY = town_csv("2025-03-04", "2025-03-05", ("load",))


def scaled(body, factor):
    header, *rows = body.splitlines()
    return "\n".join([header, *(f"{time},{float(load) * factor}" for time, load in (row.split(",") for row in rows))])


def codes(reply):
    return [warning["code"] for warning in reply["warnings"]]


@pytest.mark.parametrize("factor", [1000, 0.001, 4, -1, 0])
def test_an_upload_far_from_the_stored_load_is_stored_with_a_warning(client, loaded, factor):
    receipt = client.upload(loaded, scaled(DAY, factor))
    assert (receipt["updated"], codes(receipt)) == (24, ["load_implausible"])
    assert codes(client.upload(loaded, DAY)) == []


@pytest.mark.both_databases
def test_a_feed_is_warned_with_every_reading_after_a_week_in_the_wrong_unit(client, loaded):
    client.upload(loaded, scaled(town_csv("2025-02-25", "2025-03-05", ("load",)), 1000))
    assert codes(client.upload(loaded, "timestamp,load\n2025-03-05T08:00,1100000")) == ["load_implausible"]


@pytest.mark.parametrize("factor", [0.6, 1.5])
def test_another_seasons_load_earns_no_warning(client, loaded, factor):
    assert codes(client.upload(loaded, scaled(DAY, factor))) == []


@pytest.mark.parametrize("date", ["2070-01-01", "2025-05-03", "2025-03-08"])
def test_a_reading_in_the_future_is_stored_and_stops_nothing(client, trained, date):
    before = client.forecast(trained, as_of="latest")
    receipt = client.upload(trained, f"timestamp,load\n{date}T00:00,1000")
    assert (receipt["inserted"], codes(receipt)) == (1, ["future_load"])
    assert client.forecast(trained, as_of="latest")["points"] == before["points"]
    client.train(trained, activate="if-better")
    assert client.forecast(trained, as_of="latest")["as_of"] == NOW
    assert client.get(f"{trained}/drivers").ok()["end"] == NOW
    assert "Load in the future" in text(client, "/console/")
    for page in SERIES_PAGES:
        text(client, NORTH + page)


def test_a_backtest_ends_with_the_load_before_a_misdated_reading(client, series):
    client.upload(series, town_csv("2024-12-01"))
    client.upload(series, "timestamp,load\n2025-04-03T00:00,1000")
    result = client.finish(client.post(f"{series}/backtests", json={"methods": ["regression"]}))
    assert client.get(f"/v1/backtests/{result['backtest_id']}").ok()["plan"]["end"] == "2025-03-05"


def test_load_that_runs_on_past_the_present_is_still_the_latest(client, trained):
    client.upload(trained, town_csv(NOW, "2025-03-08", ("load",)))
    client.upload(trained, "timestamp,load\n2070-01-01T00:00,1000")
    assert client.forecast(trained, as_of="latest")["as_of"] == "2025-03-08T00:00:00-05:00"
