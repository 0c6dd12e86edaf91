import pytest

from forecasting import METHODS
from tests.service.helpers import NOW, town_csv


def active(client, series, product="next-day"):
    return client.get(series).ok()["active_models"].get(product)


def test_methods_state_their_products_needs_and_source(client):
    methods = {method["name"]: method for method in client.pages("/v1/methods", "methods")}
    assert list(methods) == list(METHODS)
    assert all(
        each["products"] and each["min_days"] and each["summary"] and each["source"] for each in methods.values()
    )
    assert "peak" in methods["tree"]["products"] and methods["gmdh"]["parameters"]


@pytest.mark.both_databases
def test_a_model_shows_its_span_scores_and_job(client, loaded):
    accepted = client.post(
        f"{loaded}/models", json={"method": "regression", "start": "2025-01-13", "end": "2025-03-03"}
    )
    model = client.get(f"/v1/models/{client.finish(accepted)['model_id']}").ok()
    assert (model["series"], model["method"], model["job_id"]) == ("north", "regression", accepted.json["id"])
    assert (model["start"], model["end"]) == ("2025-01-13T00:00:00-05:00", "2025-03-03T00:00:00-05:00")
    assert model["created_at"] == NOW and model["active_for"] == model["products"]
    assert 0 < model["scores"]["next-day"]["mape"] < 10
    assert not {"path", "sha256", "key"} & set(model)
    assert client.pages(f"{loaded}/models", "models") == [model]


def test_training_with_no_body_means_auto(client, loaded):
    assert client.post(f"{loaded}/models").ok(202)["request"]["method"] == "auto"


def test_a_bad_training_request_is_refused_at_once(client, loaded):
    for body, named in [
        ({"method": "crystal-ball"}, "regression"),
        ({"method": "gmdh", "params": {"colour": "red"}}, "colour"),
        ({"method": "gmdh", "params": {"cpm": "high"}}, "cpm"),
        ({"method": "gmdh", "params": {"cpm": -1}}, "cpm"),
        ({"params": []}, "params"),
        ({"start": "last spring"}, "start"),
        ({"start": "2025-03-01", "end": "2025-02-01"}, "after"),
        ({"activate": "maybe"}, "if-better"),
        ({"metod": "gmdh"}, "metod"),
    ]:
        assert named in client.post(f"{loaded}/models", json=body).problem(422)
    assert client.pages("/v1/jobs", "jobs") == []


def test_too_little_data_is_a_conflict_at_once(client, series):
    client.post(f"{series}/models").problem(409, "not_enough_data")
    client.upload(series, town_csv("2025-03-01"))
    assert "days" in client.post(f"{series}/models").problem(409, "not_enough_data")
    assert client.pages("/v1/jobs", "jobs") == []


@pytest.mark.both_databases
def test_activation_rolls_back_and_deleting_restores_the_model_before(client, trained, settings):
    first = active(client, trained)
    second = client.train(trained, start="2025-01-20")
    third = client.train(trained, activate="never")
    assert [model["id"] for model in client.pages(f"{trained}/models?limit=2", "models")] == [third, second, first]
    assert client.forecast(trained)["model"]["id"] == second

    assert "next-day" in client.post(f"/v1/models/{first}/activate").ok()["active_for"]
    assert client.forecast(trained)["model"]["id"] == first

    assert client.delete(f"/v1/models/{first}").status_code == 204
    assert client.forecast(trained)["model"]["id"] == second
    assert len(list(settings.data_dir.rglob("*.joblib"))) == 2
    client.delete(f"/v1/models/{first}").problem(404, "model_not_found")


def test_a_model_can_be_activated_for_some_products(client, trained):
    first, second = active(client, trained), client.train(trained, activate="never")
    route = f"/v1/models/{second}/activate"
    assert "weekly" in client.post(route, json={"products": ["peak", "weekly"]}).problem(422)
    assert active(client, trained, "peak") == first
    assert client.post(route, json={"products": ["peak"]}).ok()["active_for"] == ["peak"]
    assert (active(client, trained, "peak"), active(client, trained)) == (second, first)


def test_a_damaged_model_cannot_be_activated(client, loaded, settings):
    model = client.train(loaded, activate="never")
    next(settings.data_dir.rglob("*.joblib")).write_bytes(b"damaged")
    client.post(f"/v1/models/{model}/activate").problem(409, "damaged_artifact")
    assert active(client, loaded) is None


def test_each_kind_of_explanation_comes_as_json_and_as_text(client, series):
    client.upload(series, town_csv("2024-10-01"))
    for method, kind in [("regression", "drivers"), ("tree", "rules"), ("gmdh", "equations")]:
        route = f"/v1/models/{client.train(series, method)}/explanation"
        explanation = client.get(route).ok()
        assert explanation["kind"] == kind
        assert explanation["parts"] and all(part[kind] and part["inputs"] for part in explanation["parts"])
        text = client.get(route, headers={"Accept": "text/plain"})
        assert text.mimetype == "text/plain" and explanation["parts"][0]["name"].lower() in text.text.lower()
        if kind != "drivers":
            assert client.get(f"{route}?format=dot").text.startswith("digraph")

    (part,) = client.get(f"{route}?product=next-day&hour=11").ok()["parts"]
    assert part["hour"] == 11 and "next-day" in part["products"]
    for query in ("hour=24", "month=0", "product=tomorrow", "product=weekly", "format=pdf"):
        client.get(f"{route}?{query}").problem(422)
