from concurrent.futures import ThreadPoolExecutor

import pytest

from service.api.schemas.issued import IssuedForecastSchema
from tests.service.cycle import adjustment, values
from tests.service.helpers import NOW, Client

pytestmark = pytest.mark.both_databases


def test_an_issued_forecast_stays_as_it_was_whatever_happens_later(client, clock, trained):
    url = f"{trained}/issued-forecasts"
    adjusted = client.post(f"{trained}/adjustments", json=adjustment())
    live, reply = client.forecast(trained), client.post(url)
    first = reply.ok(201)
    assert first == {"id": first["id"], "issued_at": NOW, "schedule_id": None, **live}
    assert first["adjustments"][0]["reason"] == "Smelter restarts"
    assert IssuedForecastSchema().validate(first) == {}

    clock.advance(hours=1)
    client.delete(adjusted.location)
    client.delete(f"/v1/models/{first['model']['id']}")
    client.delete(f"{trained}/observations?start=2025-01-01&end=2025-04-01").ok()
    assert (
        client.post(url, json={"as_of": "2025-03-05T14:00Z", "date": "2025-03-06", "explain": False}).ok(200) == first
    )
    assert client.get(reply.location).ok() == first
    for method in ("PUT", "PATCH", "DELETE"):
        client.open(reply.location, method=method).problem(405)


def test_another_request_for_the_same_moment_is_another_issued_forecast(client, loaded):
    bodies = [{}, {"product": "peak"}, {"date": "2025-03-07"}, {"quantiles": [0.2, 0.8]}]
    for status in (201, 200):
        for body in bodies:
            client.post(f"{loaded}/issued-forecasts", json={"as_of": "latest", **body}).ok(status)
    assert len(client.pages(f"{loaded}/issued-forecasts?limit=3", "issued_forecasts")) == 4
    assert len(client.pages(f"{loaded}/issued-forecasts?product=next-day&date=2025-03-06", "issued_forecasts")) == 2


def test_requests_that_race_make_one_issued_forecast(client, context, loaded):
    def issue(_):
        return Client(context, app=client.application).post(f"{loaded}/issued-forecasts")

    with ThreadPoolExecutor(4) as pool:
        replies = list(pool.map(issue, range(4)))
    assert sorted(reply.status_code for reply in replies) == [200, 200, 200, 201]
    assert len({reply.json["id"] for reply in replies}) == 1


def test_the_latest_issued_forecast_for_a_date_is_the_one_with_the_latest_as_of(client, loaded):
    url = f"{loaded}/issued-forecasts"
    newest = client.post(url).ok()
    client.post(url, json={"as_of": "2025-03-04T09:00", "date": "2025-03-06"}).ok()
    client.post(url, json={"date": "2025-03-07"}).ok()
    assert client.get(f"{url}/latest?date=2025-03-06").ok() == newest
    table = client.get(f"{url}/latest?date=2025-03-06", headers={"Accept": "text/csv"})
    assert [float(line.split(",")[2]) for line in table.text.splitlines()[1:]] == values(newest)
    assert table.headers["Clearload-Issued-Forecast"] == newest["id"]
    client.get(f"{url}/latest?date=2025-03-08").problem(404, "issued_forecast_not_found")
    client.get(f"{url}/latest?date=2025-03-06&product=peak").problem(404)
    client.get(f"{url}/latest?date=9999-12-31").problem(422)


def test_what_cannot_be_issued_leaves_no_record(client, loaded):
    url = f"{loaded}/issued-forecasts"
    assert "future" in client.post(url, json={"as_of": "2025-03-06T09:00"}).problem(422)
    client.post(url, json={"quantiles": [7]}).problem(422)
    client.post(url, json={"as_of": "2020-01-01"}).problem(409)
    assert client.pages(url, "issued_forecasts") == []


@pytest.mark.parametrize(("minutes", "as_of"), [((0,), "09:00"), ((0, 15, 30), "10:00")])
def test_latest_counts_an_interval_once_half_of_it_is_measured(client, clock, loaded, minutes, as_of):
    clock.advance(minutes=45)
    rows = "".join(f"2025-03-05T09:{minute:02}-05:00,1200\n" for minute in minutes)
    client.upload(loaded, "timestamp,load\n" + rows, interval_minutes=15)
    issue = client.post(f"{loaded}/issued-forecasts", json={"as_of": "latest"}).ok()
    assert issue["as_of"] == f"2025-03-05T{as_of}:00-05:00"
