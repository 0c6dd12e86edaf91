"""The forecast routes: products, scenarios, the cross-check and many series."""

import gzip

import numpy as np
import pytest

from service.api.schemas.forecasts import BatchSchema, ForecastSchema
from service.operations.access import keys
from service.storage.series.state import series_state
from tests.service.cycle import adjustment, codes, model_file, replica, values
from tests.service.helpers import NOW, town_csv

FROST = [{"timestamp": f"2025-03-06T{hour:02}:00:00-05:00", "temperature": -8} for hour in range(24)]
FROST_CSV = "timestamp,temperature\n" + "".join(f"{row['timestamp']},-8\n" for row in FROST)


def test_every_product_fits_the_documented_schema(client, trained):
    client.post(f"{trained}/adjustments", json=adjustment()).ok()
    for product, count in {"next-hour": 1, "next-day": 24, "peak": 1, "energy": 1, "curve": 48}.items():
        forecast = client.forecast(trained, product, explain=True)
        assert ForecastSchema().validate(forecast) == {}
        assert (forecast["product"], forecast["as_of"], len(forecast["points"])) == (product, NOW, count)
    assert len(client.forecast(trained, date="2025-03-09")["points"]) == 23


def test_an_unknown_product_or_model_is_not_found(client, trained):
    client.get(f"{trained}/forecasts/tomorrow").problem(404, "unknown_product")
    client.get(f"{trained}/forecasts/peak?model=gmdh").problem(404, "model_not_found")
    client.get(f"{trained}/forecasts/peak?model=nonsense").problem(404, "model_not_found")


def test_a_what_if_moves_the_forecast_and_stores_nothing(client, context, trained):
    url, plain = f"{trained}/forecasts/next-day", client.forecast(trained)
    before = series_state(context.database, "north")
    reader = client.with_key(keys.create(context, "desk", "read"))
    colder = reader.post(url, json={"temperature_offset": -5}).ok()
    assert np.mean(values(colder)) > 1.02 * np.mean(values(plain))
    assert reader.post(f"{url}?temperature_offset=-5").ok() == colder
    assert values(reader.post(f"{url}?temperature_offset=0").ok()) == pytest.approx(values(plain))

    frost = reader.post(url, data=FROST_CSV).ok()
    assert np.mean(values(frost)) > 1.02 * np.mean(values(plain))
    assert reader.post(url, data=gzip.compress(FROST_CSV.encode())).ok() == frost
    assert reader.post(url, json={"observations": FROST}).ok() == frost
    both = reader.post(url, json={"observations": FROST, "temperature_offset": 5}).ok()
    assert np.mean(values(both)) < np.mean(values(frost))
    assert (series_state(context.database, "north"), reader.forecast(trained)) == (before, plain)


@pytest.mark.parametrize(
    ("query", "body", "cause"),
    [
        ("", "", "weather table"),
        ("", "{}", "weather table"),
        ("temperature_offset=500", "", "50"),
        ("", '{"temperature_offset": "warm"}', "number"),
        ("", '{"temperature_offset": NaN}', "number"),
        ("temperature_offset=1", '{"temperature_offset": 2}', "once"),
        ("", '{"temperature_offset": 2, "date": "2025-03-08"}', "query string"),
        ("", FROST_CSV.replace("2025", "2024"), "would change nothing"),
        ("dry_run=true", FROST_CSV, "dry_run"),
    ],
)
def test_a_senseless_what_if_is_refused(client, loaded, query, body, cause):
    assert cause in client.post(f"{loaded}/forecasts/next-day?{query}", data=body).problem(422)


def test_a_what_if_unpacks_to_16_mib_at_most(client, loaded):
    body = gzip.compress(FROST_CSV.encode().ljust(2**24 + 1))
    assert "16,777,216 bytes when unpacked" in client.post(f"{loaded}/forecasts/peak", data=body).problem(413)


def test_a_what_if_says_when_the_forecast_cannot_heed_it(client, loaded):
    assert "what_if_unused" in codes(client.post(f"{loaded}/forecasts/peak?temperature_offset=5").ok())


def test_the_tree_gives_a_second_opinion(client, context, settings, clock, trained):
    url = f"{trained}/forecasts/peak?cross_check=true"
    assert '"tree"' in client.get(url).problem(409, "no_tree_model")
    tree = client.train(trained, "tree")
    forecast = client.get(url).ok()
    check = forecast["cross_check"]
    assert ForecastSchema().validate(forecast) == {}
    assert (
        [check["value"]]
        == [check["explanation"]["rule"]["value"]]
        == values(client.forecast(trained, "peak", model=tree))
    )
    assert check["difference"] == pytest.approx(values(forecast)[0] - check["value"])
    assert check["agrees"] == ("cross_check_disagrees" not in codes(forecast))
    assert "Cross-check" in client.get(f"{url}&format=text").text
    client.get(f"{url}&format=csv").problem(422)

    model_file(context, tree).unlink()
    with replica(settings, clock) as restarted:
        unchecked = restarted.get(url).ok()
    assert (values(unchecked), "cross_check" in unchecked) == (values(forecast), False)
    assert "cross_check_unavailable" in codes(unchecked)


@pytest.mark.both_databases
def test_a_batch_answers_for_the_series_that_it_can(client, trained):
    client.create("empty")
    client.upload(client.create("south"), town_csv())
    asked = {"series": ["south", "nobody", "north", "empty", "north", "a/b"], "product": "peak", "quantiles": [0.9]}
    batch = client.post("/v1/forecasts", json=asked).ok()
    assert BatchSchema().validate(batch) == {}
    assert batch["forecasts"] == [
        client.forecast(f"/v1/series/{each}", "peak", quantiles=0.9) for each in ("south", "north")
    ]
    assert [(each["series"], each["status"]) for each in batch["errors"]] == [
        ("nobody", 404),
        ("empty", 409),
        ("a/b", 404),
    ]


def test_a_batch_tells_a_limited_key_nothing_of_other_series(client, context, loaded):
    client.create("south")
    limited = client.with_key(keys.create(context, "north-desk", "read", ["north"]))
    batch = limited.post("/v1/forecasts", json={"series": ["north", "south", "nobody"]}).ok()
    assert [each["series"] for each in batch["forecasts"]] == ["north"]
    assert [each["status"] for each in batch["errors"]] == [403, 403]


def test_a_batch_takes_a_thousand_series(client):
    assert len(client.post("/v1/forecasts", json={"series": [f"s{n}" for n in range(1000)]}).ok()["errors"]) == 1000


@pytest.mark.parametrize(
    "body",
    [
        {"series": []},
        {"series": ["a"] * 1001},
        {"series": "north"},
        {"quantiles": [2]},
        {"hours": 5},
        {"as_of": "soon"},
        {"product": "curve", "date": "2025-03-06"},
        {"series": [f"s{n}" for n in range(101)], "explain": True},
        {
            "series": [f"s{n}" for n in range(1000)],
            "product": "curve",
            "hours": 192,
            "quantiles": [n / 20 for n in range(1, 20)],
        },
    ],
)
def test_a_batch_that_is_wrong_for_all_is_refused_whole(client, body):
    client.post("/v1/forecasts", json={"series": ["north"], **body}).problem(422)
