"""Every step of the fallback chain, by breaking the one before."""

import hashlib
from dataclasses import replace

import numpy as np
import pytest

from service.counters import REGISTRY
from service.storage.schema.tables import models
from tests.service.cycle import adjustment, codes, model_file, replica, values, widths
from tests.service.helpers import NOW, town_csv


@pytest.fixture
def two_models(client, loaded):
    """The ids of the previous model and of the active one."""
    return client.train(loaded, end="2025-03-01"), client.train(loaded)


def damage(context, model_id):
    path = model_file(context, model_id)
    path.write_bytes(path.read_bytes()[:-20])


def remove(context, model_id):
    model_file(context, model_id).unlink()


def garble(context, model_id):
    """The checksum fits, as it would for a file from a newer release."""
    model_file(context, model_id).write_bytes(b"not a model")
    with context.database.write() as connection:
        digest = hashlib.sha256(b"not a model").hexdigest()
        connection.execute(models.update().where(models.c.id == model_id).values(sha256=digest))


def test_a_healthy_forecast_says_that_it_is_no_fallback(client, trained):
    forecast = client.forecast(trained)
    assert forecast["fallback"] is None
    assert "fallback" not in codes(forecast)


@pytest.mark.parametrize(
    ("breakage", "reason"), [(damage, "damaged_artifact"), (remove, "missing_artifact"), (garble, "unreadable_model")]
)
def test_the_previous_model_takes_over_from_a_broken_file(
    context, settings, clock, loaded, two_models, breakage, reason
):
    previous, active = two_models
    breakage(context, active)
    counted = REGISTRY.get_sample_value("clearload_fallbacks_total", {"reason": reason}) or 0
    with replica(settings, clock) as client:
        forecast = client.forecast(loaded)
        assert forecast["fallback"] == {"source": "previous-model", "reason": reason}
        assert forecast["model"]["id"] == previous
        assert codes(forecast)[0] == "fallback"
        assert values(forecast) == values(client.forecast(loaded, model=previous))
        client.get(f"{loaded}/forecasts/next-day?model={active}").problem(409, reason)
    assert REGISTRY.get_sample_value("clearload_fallbacks_total", {"reason": reason}) == counted + 1


@pytest.mark.both_databases
def test_each_fallback_has_a_wider_band_than_the_one_before(context, settings, clock, loaded, two_models):
    by_product = {product: [] for product in ("next-hour", "next-day", "peak", "energy", "curve")}
    for broken in (None, *reversed(two_models)):
        if broken:
            damage(context, broken)
        with replica(settings, clock) as client:
            for product, replies in by_product.items():
                replies.append(client.forecast(loaded, product))
    for product, replies in by_product.items():
        sources = [each["fallback"] and each["fallback"]["source"] for each in replies]
        assert sources == [None, "previous-model", "similar-day"]
        assert replies[2]["model"] == {"id": None, "method": "similar-day"}
        assert (np.diff([np.mean(widths(each)) for each in replies]) > 0).all(), product
        assert values(replies[2]) == pytest.approx(values(replies[0]), rel=0.25)


def test_a_model_that_loads_but_fails_is_stood_in_for(client, context, loaded, two_models, monkeypatch):
    previous, active = two_models
    load = context.models.get
    monkeypatch.setattr(
        context.models, "get", lambda row: replace(load(row), forecaster=None) if row.id == active else load(row)
    )
    forecast = client.forecast(loaded)
    assert (forecast["model"]["id"], forecast["fallback"]["reason"]) == (previous, "model_failed")
    client.get(f"{loaded}/forecasts/next-day?model={active}").problem(409, "model_failed")


def test_a_restored_file_is_used_at_once(context, settings, clock, loaded, two_models):
    path = model_file(context, two_models[1])
    content = path.read_bytes()
    path.unlink()
    with replica(settings, clock) as client:
        assert client.forecast(loaded, as_of=NOW)["fallback"]
        path.write_bytes(content)
        assert client.forecast(loaded, as_of=NOW)["fallback"] is None


def test_a_silent_meter_earns_a_warning_then_the_fallback_then_a_refusal(client, clock, trained):
    def after(seconds, query=""):
        clock.set(NOW)
        clock.advance(seconds)
        return client.get(f"{trained}/forecasts/next-day?{query}")

    hour, day = 3600, 86400
    assert "stale_load" not in codes(after(3 * hour).ok())
    assert "stale_load" in codes(after(3 * hour + 1).ok())
    assert after(7 * day).ok()["fallback"] is None
    assert after(7 * day + 1).ok()["fallback"] == {"source": "similar-day", "reason": "stale_load"}
    assert "as_of=latest" in after(7 * day + 1, "model=regression").problem(409, "stale_load")
    assert len(after(60 * day).ok()["points"]) == 24
    detail = after(60 * day + 1).problem(409, "stale_load")
    assert "as_of=latest" in detail and NOW in detail
    assert after(61 * day, "as_of=latest").ok()["fallback"] is None


@pytest.mark.parametrize("product", ["next-hour", "next-day", "peak", "energy", "curve"])
def test_a_series_that_never_had_a_model_gets_a_similar_day(client, loaded, product):
    assert client.forecast(loaded, product)["fallback"] == {"source": "similar-day", "reason": "no_model"}


def test_where_no_similar_day_can_serve_the_refusal_gives_both_causes(client, loaded):
    client.get(f"{loaded}/forecasts/weekly").problem(409, "no_model")
    detail = client.get(f"{loaded}/forecasts/peak?as_of=2025-01-07T12:00").problem(409, "no_model")
    assert "Train one" in detail and "No fallback" in detail


@pytest.mark.parametrize("query", ["", "as_of=latest"])
def test_a_series_with_no_load_is_refused(client, series, query):
    client.upload(series, town_csv(columns=("temperature",)))
    client.get(f"{series}/forecasts/next-day?{query}").problem(409)


@pytest.mark.parametrize(
    "query", ["quantiles=0.5,1.5", "hours=3", "date=2025-04-01", "date=2025-03-01", "as_of=soon", "cross_check=true"]
)
def test_a_bad_request_never_falls_back(client, loaded, query):
    client.get(f"{loaded}/forecasts/next-day?{query}").problem(422)


def test_a_widened_peak_keeps_its_quantiles_and_its_exceedance_in_step(client, loaded):
    high = client.forecast(loaded, "peak")["points"][0]["quantiles"]["0.75"]
    point = client.forecast(loaded, "peak", threshold=high)["points"][0]
    assert point["exceedance_probability"] == pytest.approx(0.25, abs=0.05)


def test_a_fallback_is_adjusted_and_labelled_in_csv(client, loaded):
    client.post(f"{loaded}/adjustments", json=adjustment(operation="set", amount=5)).ok()
    assert values(client.forecast(loaded))[17:20] == [5, 5, 5]
    headers = client.get(f"{loaded}/forecasts/next-day?format=csv").headers
    assert (headers["Clearload-Fallback"], headers["Clearload-Model"]) == ("similar-day", "none")
