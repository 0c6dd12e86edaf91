import pytest

from tests.service.helpers import town_csv


@pytest.mark.both_databases
def test_a_winter_town_is_driven_by_the_cold(client, loaded):
    reply = client.get(f"{loaded}/drivers", query_string={"days": "working", "end": "2025-03-01"}).ok()
    assert (reply["series"], reply["unit"], reply["temperature_unit"]) == ("north", "MW", "C")
    assert (reply["start"], reply["end"]) == ("2025-01-06T00:00:00-05:00", "2025-03-01T00:00:00-05:00")
    assert reply["days"] == 38
    assert {each["input"]: each["peak_load"] for each in reply["correlations"]}["mean_temperature"] < -0.6
    assert reply["temperature_response"]["average_load"]["heating"]["load_per_degree"] == pytest.approx(13, abs=4)
    assert reply["composite_correlation"]["peak_load"]["value"] > 0
    assert [lag["hours"] for lag in reply["autocorrelation"]] == list(range(1, 169))
    assert reply["growth"] == {"average_load": None, "peak_load": None}
    assert [warning["code"] for warning in reply["warnings"]] == ["short_history"]


def test_two_days_without_weather_give_nulls(client, series):
    client.upload(series, town_csv(end="2025-01-08", columns=("load",)))
    reply = client.get(f"{series}/drivers").ok()
    assert {each["average_load"] for each in reply["correlations"]} == {None}
    assert reply["temperature_response"] == {"average_load": None, "peak_load": None}


def test_refusals_name_their_cause(client, series):
    assert "no load" in client.get(f"{series}/drivers").problem(409, "not_enough_data")
    assert "nobody" in client.get("/v1/series/nobody/drivers").problem(404)
    for query in ("days=mondays", "start=soon", "start=2025-02-01&end=2025-01-01", "lag=3"):
        client.get(f"{series}/drivers?{query}").problem(422)
