"""A series' inputs are stored and read as its weather is."""

import pytest

from tests.service.helpers import NOW, SETTINGS, town_csv

TABLE = "timestamp,load,temperature,price\n2025-03-04T09:00:00-05:00,900.0,3.5,-12.25\n"


@pytest.mark.both_databases
def test_an_input_is_stored_listed_and_deleted(client):
    series = client.create(inputs=["price"])
    assert client.upload(series, TABLE, dry_run=True)["preview"][0]["price"] == -12.25
    client.upload(series, TABLE)
    assert list(client.get(series).ok()["data"]) == ["load", "temperature", "price"]
    assert client.get(f"{series}/observations?format=csv").text == TABLE
    client.post(f"{series}/weather-forecasts", data="timestamp,price\n2025-03-06T09:00,40\n").ok()
    assert client.get(f"{series}/weather-forecasts/{NOW}").ok()["observations"][0]["price"] == 40

    day = f"{series}/observations?start=2025-03-04&end=2025-03-05"
    assert "price" in client.delete(f"{day}&variable=prize").problem(422, "invalid_request")
    assert client.delete(f"{day}&variable=price").ok() == {"deleted": 1}
    assert list(client.get(series).ok()["data"]) == ["load", "temperature"]
    client.upload(series, TABLE)
    client.delete(day).ok()
    assert client.get(series).ok()["data"] == {}


def test_an_input_that_leaves_the_settings_stays_stored_and_its_model_still_answers(client):
    series = client.create(inputs=["plan"])
    client.upload(series, town_csv())
    client.upload(series, town_csv(columns=("load",)).replace("load", "plan"))
    client.train(series)
    query = {"as_of": "2025-03-03", "weather": "observed", "with_weather": True}
    before = client.forecast(series, **query)
    assert before["points"][0]["weather"]["plan"]["source"] == "observed"

    assert "plan" in client.put(series, json=SETTINGS).ok()["data"]
    without = client.forecast(series, **query)
    assert without["points"] != before["points"] and without["warnings"]
    client.create(inputs=["plan"])
    assert client.forecast(series, **query) == before


@pytest.mark.parametrize("inputs", [["Price"], ["temperature"], ["value"], ["a", "a"], "price"])
def test_a_name_that_cannot_be_an_input_is_refused(client, inputs):
    assert "input" in client.put("/v1/series/north", json=SETTINGS | {"inputs": inputs}).problem(422)
