"""``compare`` on the forecast routes, and a model named by the start of its id."""

import pytest
from sqlalchemy import update

from service.api.schemas.forecasts import ForecastSchema
from service.operations.access import keys
from service.storage.schema.tables import models
from tests.service.cycle import adjustment


def test_a_day_is_compared_with_the_adjusted_forecast_of_the_day_before(client, trained):
    mill = {**adjustment(), "start": "2025-03-06", "end": "2025-03-07", "operation": "add", "amount": 90}
    client.post(f"{trained}/adjustments", json=mill).ok()
    friday = client.forecast(trained, "peak", date="2025-03-07", compare="previous-day")
    assert ForecastSchema().validate(friday) == {}
    comparison = friday["points"][0]["comparison"]
    assert comparison["reference"]["value"] == client.forecast(trained, "peak")["points"][0]["value"]
    assert (comparison["changes"]["adjustments"], friday["adjustments"]) == (pytest.approx(-90), [])


def test_text_leads_with_a_comparison_that_json_gives_only_if_asked(client, trained):
    assert "comparison" not in client.forecast(trained, "peak")["points"][0]
    assert "Thursday's peak is " in client.get(f"{trained}/forecasts/peak?format=text").text
    assert "6 March's peak is " in client.get(f"{trained}/forecasts/peak?format=text&compare=2025-02-27").text


@pytest.mark.parametrize(
    "query", ["peak?compare=2025-03-06", "peak?compare=soon", "weekly?compare=previous-day", "peak?compare=previous-day&format=csv"]  # noqa: E501
)  # fmt: skip
def test_a_comparison_that_cannot_be_given_is_refused(client, trained, query):
    assert "compare" in client.get(f"{trained}/forecasts/{query}").problem(422)


def test_an_issued_forecast_keeps_its_comparison(client, trained):
    plain, compared = (
        client.post(f"{trained}/issued-forecasts", json={"product": "peak", **more}).ok()
        for more in ({}, {"compare": "previous-day"})
    )
    assert plain["id"] != compared["id"]
    assert compared["points"][0]["comparison"]["summary"].startswith("Thursday's peak")
    schedule = {"action": "issue", "cron": "0 9 * * *"}
    client.post(f"{trained}/schedules", json={**schedule, "compare": "previous-day"}).ok()
    client.post(f"{trained}/schedules", json={**schedule, "compare": "2025-03-01"}).problem(422)


@pytest.mark.both_databases
def test_the_start_of_a_models_id_names_it_unless_another_shares_it(client, context, trained):
    whole = client.get(trained).ok()["active_models"]["peak"]
    short = whole[:6]
    assert client.forecast(trained, "peak", model=short)["model"]["id"] == whole
    assert client.post(f"/v1/models/{short}/activate", json={}).ok()["id"] == whole
    client.get(f"/v1/models/{short[:5]}").problem(404, "model_not_found")
    other = client.train(trained, activate="never")
    twin = short + ("1" if whole[6] == "0" else "0") * 18
    with context.database.write() as connection:
        connection.execute(update(models).where(models.c.id == other).values(id=twin))
    client.delete(f"/v1/models/{short}").problem(409, "ambiguous_model_id")
    client.get(f"{trained}/forecasts/energy?model={short}").problem(409, "ambiguous_model_id")
    assert client.get(f"/v1/models/{twin[:7]}").ok()["id"] == twin
    outsider = client.with_key(keys.create(context, "south-desk", "read", ["south"]))
    outsider.get(f"/v1/models/{twin[:7]}").problem(403)
