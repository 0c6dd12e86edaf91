import csv
import io

import pytest

from service.api.schemas.backtests import BacktestListSchema, BacktestSchema
from service.operations.access import keys

PLAN = {"methods": ["regression"], "start": "2025-03-02", "issue_time": "09:00", "weather": "observed"}


def run(client, series, **plan):
    return "/v1/backtests/" + client.finish(client.post(f"{series}/backtests", json=PLAN | plan))["backtest_id"]


def files(settings):
    return list(settings.data_dir.rglob("backtests/*"))


@pytest.mark.both_databases
def test_a_backtest_is_run_listed_downloaded_and_deleted(client, loaded, settings):
    path = run(client, loaded)
    found = client.get(path).ok()
    assert BacktestSchema().validate(found) == {}
    assert (found["plan"]["end"], found["plan"]["product"], found["unit"]) == ("2025-03-05", "next-day", "MW")
    (result,) = found["results"]
    assert (result["overall"]["count"], len(result["by_hour"]), result["by_month"][0]["month"]) == (72, 24, "2025-03")

    listed = client.get(f"{loaded}/backtests").ok()
    assert BacktestListSchema().validate(listed) == {}
    assert listed["backtests"][0]["results"][0]["overall"] == result["overall"]

    points = client.get(found["points_url"])
    assert points.mimetype == "text/csv"
    assert len(list(csv.DictReader(io.StringIO(points.text)))) == 72 + 3
    assert client.get(f"{loaded}/models").ok()["models"] == []

    assert client.delete(path).status_code == 204
    client.get(path).problem(404, "backtest_not_found")
    assert files(settings) == []


def test_its_points_are_what_the_forecast_route_serves(client, loaded):
    rows = list(csv.DictReader(io.StringIO(client.get(f"{run(client, loaded)}/points").text)))
    client.train(loaded, end=rows[0]["as_of"])
    served = client.forecast(loaded, as_of=rows[24]["as_of"], weather="observed")["points"]
    assert [float(row["value"]) for row in rows[24:48]] == pytest.approx([point["value"] for point in served])


def test_a_stored_plan_can_be_posted_again(client, loaded):
    plan = client.get(run(client, loaded, product="peak")).ok()["plan"]
    assert client.post(f"{loaded}/backtests", json=plan).ok(202)["request"] == plan


@pytest.mark.parametrize(
    ("plan", "status", "cause"),
    [
        ({"method": "auto"}, 422, "This route takes methods"),
        ({"methods": "auto"}, 422, "methods"),
        ({"params": {"regression": 3}}, 422, "params"),
        ({"refit_days": 1.5}, 422, "refit_days"),
        ({"issue_time": "9"}, 422, "09:00"),
        ({"start": "2025-01-10"}, 409, "needs"),
        ({"end": "2026-01-01"}, 409, "The load ends at"),
        ({"start": "2020-01-01"}, 413, "limit"),
    ],
)
def test_a_plan_that_cannot_run_is_refused_at_once(client, loaded, plan, status, cause):
    assert cause in client.post(f"{loaded}/backtests", json=PLAN | plan).problem(status)
    assert client.get("/v1/jobs").ok()["jobs"] == []


def test_an_empty_series_is_refused(client, series):
    assert "Upload" in client.post(f"{series}/backtests").problem(409, "not_enough_data")


def test_a_cancelled_backtest_stores_nothing(client, loaded, settings):
    job = client.post(f"{loaded}/backtests", json=PLAN)
    client.delete(job.location).ok()
    client.run_jobs()
    assert client.get(f"{loaded}/backtests").ok()["backtests"] == files(settings) == []


def test_a_damaged_points_file_is_refused_and_the_figures_remain(client, loaded, settings):
    path = run(client, loaded)
    files(settings)[0].write_bytes(b"rot")
    assert "again" in client.get(f"{path}/points").problem(409, "damaged_artifact")
    assert client.get(path).ok()["results"]


def test_deleting_the_series_takes_its_backtests(client, loaded, settings):
    path = run(client, loaded)
    assert client.delete(loaded).status_code == 204
    client.get(path).problem(404)
    assert files(settings) == []


def test_a_key_for_another_series_sees_none_of_it(client, context, loaded):
    path = run(client, loaded)
    client.create("south")
    other = client.with_key(keys.create(context, "south", "write", ["south"]))
    for route in (path, f"{path}/points", f"{loaded}/backtests", f"{loaded}/accuracy"):
        assert other.get(route).status_code in (403, 404)
