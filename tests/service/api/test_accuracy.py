import numpy as np
import pytest

from service.api.schemas.accuracy import AccuracySchema
from tests.service.helpers import NOW, town_csv

DAYS = ("2025-03-01", "2025-03-02", "2025-03-03", "2025-03-04")


@pytest.fixture
def ready(client, loaded):
    client.train(loaded, end="2025-02-28")
    return loaded


def issue(client, series, as_of, product="next-day", **options):
    body = {"product": product, "as_of": as_of, **options}
    return client.post(f"{series}/issued-forecasts", json=body).ok()


def accuracy(client, series, **query):
    found = client.get(f"{series}/accuracy", query_string=query).ok()
    assert AccuracySchema().validate(found) == {}
    return found


def load(client, series, start, end):
    rows = client.get(f"{series}/observations", query_string={"start": start, "end": end}).ok()["observations"]
    return np.array([row["load"] for row in rows])


def test_with_nothing_issued_there_is_nothing_to_flag(client, series):
    found = accuracy(client, series)
    assert (found["products"], found["degraded"]) == ([], False)
    assert (found["start"], found["end"]) == ("2025-02-03T00:00:00-05:00", NOW)


@pytest.mark.both_databases
def test_a_forecast_is_scored_as_its_readings_arrive(client, ready, clock):
    values = np.array([point["value"] for point in issue(client, ready, NOW)["points"]])
    clock.advance(days=2)
    (waiting,) = accuracy(client, ready)["products"]
    assert (waiting["issues"], waiting["late"], waiting["overall"]["count"], waiting["overall"]["mae"]) == (
        1,
        0,
        0,
        None,
    )

    client.upload(ready, town_csv(NOW, "2025-03-07"))
    (scored,) = accuracy(client, ready)["products"]
    assert scored["overall"]["mae"] == pytest.approx(
        abs(values - load(client, ready, "2025-03-06", "2025-03-07")).mean()
    )
    leads = [(each["lead_hours_from"], each["lead_hours_to"], each["count"]) for each in scored["by_lead"]]
    assert leads == [(12, 24, 9), (24, 48, 15)]
    assert [each["date"] for each in scored["by_day"]] == ["2025-03-06"]


def test_each_product_is_scored_in_its_own_terms(client, ready):
    issued = {product: issue(client, ready, DAYS[0], product)["points"][0] for product in ("peak", "energy")}
    measured = load(client, ready, *DAYS[:2])
    peak, energy = accuracy(client, ready)["products"]
    assert peak["overall"]["bias"] == pytest.approx(issued["peak"]["value"] - measured.max())
    assert peak["overall"]["peak"]["timing_minutes"] is not None
    assert energy["overall"]["bias"] == pytest.approx(issued["energy"]["value"] - measured.sum())
    assert (energy["unit"], energy["late"]) == ("MWh", 1)
    assert [each["product"] for each in accuracy(client, ready, product="energy")["products"]] == ["energy"]
    assert accuracy(client, ready, start=DAYS[1])["products"] == []


def test_the_flag_is_down_in_normal_service_and_rises_when_the_load_departs(client, ready):
    for day in DAYS:
        issue(client, ready, day)
    normal = accuracy(client, ready)
    assert (normal["degraded"], normal["products"][0]["drift"]["days"]) == (False, 4)

    rows = (line.split(",") for line in town_csv(DAYS[0], NOW, ("load",)).splitlines()[1:])
    client.upload(ready, "timestamp,load\n" + "".join(f"{time},{1.25 * float(value)}\n" for time, value in rows))
    found = accuracy(client, ready)
    assert found["degraded"]
    assert "train again" in found["products"][0]["drift"]["detail"]


def test_a_needless_adjustment_is_shown_not_to_have_helped(client, ready, clock):
    change = {"start": "2025-03-06T10:00", "end": "2025-03-06T13:00", "operation": "add", "amount": 300}
    client.post(f"{ready}/adjustments", json={**change, "reason": "A match", "author": "desk"}).ok()
    issue(client, ready, NOW)
    clock.advance(days=2)
    client.upload(ready, town_csv(NOW, "2025-03-07"))
    found = accuracy(client, ready)["products"][0]["adjustments"]
    assert (found["count"], found["helped"]) == (3, False)
    assert found["adjusted_mae"] > 200 > found["model_mae"]


def test_fallback_forecasts_are_scored_and_counted(client, ready, settings, context):
    next(settings.data_dir.rglob("*.joblib")).unlink()
    issue(client, ready, DAYS[0])
    (found,) = accuracy(client, ready)["products"]
    assert (found["fallbacks"], found["overall"]["count"]) == (1, 24)


@pytest.mark.parametrize(
    ("query", "status"),
    [({"start": "soon"}, 422), ({"start": "2025-04-01"}, 422), ({"product": "x"}, 422), ({"start": "2020-01-01"}, 413)],
)
def test_a_wrong_period_or_product_is_refused(client, series, query, status):
    client.get(f"{series}/accuracy", query_string=query).problem(status)
