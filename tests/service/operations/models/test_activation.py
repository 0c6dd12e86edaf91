import pytest

from service.api.schemas.jobs import JobResultSchema


def challenge(client, series, method, **body):
    result = client.finish(client.post(f"{series}/models", json={"method": method, "activate": "if-better", **body}))
    assert JobResultSchema().validate(result) == {}
    return result


def active(client, series):
    return client.get(series).ok()["active_models"]


def test_with_no_active_model_there_is_no_contest(client, loaded):
    result = challenge(client, loaded, "tree")
    assert (result["comparisons"], result["activated"]) == ([], ["peak", "energy"])


def test_a_worse_method_is_kept_but_not_activated_and_the_verdict_is_stored(client, trained):
    before = active(client, trained)
    result = challenge(client, trained, "tree")
    (verdict,) = result["comparisons"]
    assert (verdict["better"], verdict["incumbent_id"], result["activated"]) == (False, before["peak"], [])
    new, old = (verdict["figures"][side]["figures"] for side in ("candidate", "incumbent"))
    assert new["count"] == old["count"] == 28
    assert new["mae"] > old["mae"]
    assert active(client, trained) == before
    job_id = client.get(f"/v1/models/{result['model_id']}").ok()["job_id"]
    assert client.get(f"/v1/jobs/{job_id}").ok()["result"] == result


def test_each_active_model_is_challenged_for_its_own_products(client, trained):
    tree = client.train(trained, "tree", activate="always")
    result = challenge(client, trained, "regression")
    assert [(each["products"], each["better"]) for each in result["comparisons"] if each["incumbent_id"] == tree] == [
        (["peak", "energy"], True)
    ]
    assert len(result["comparisons"]) == 2
    assert set(active(client, trained).values()) == {result["model_id"]}


def test_a_model_trained_on_older_data_does_not_displace_its_own_method(client, trained):
    assert challenge(client, trained, "regression", end="2025-02-25")["activated"] == []


@pytest.mark.parametrize("damage", [lambda path: path.unlink(), lambda path: path.write_bytes(b"rot")])
def test_an_active_model_that_does_not_load_is_replaced(client, trained, settings, damage):
    damage(next(settings.data_dir.rglob("*.joblib")))
    result = challenge(client, trained, "tree")
    assert result["activated"] == ["peak", "energy"]
    assert "does not load" in result["comparisons"][0]["detail"]
