"""A new series that borrows from an older one."""

import contextlib

import pytest

from service.operations.access import keys
from service.operations.admin import backup
from service.operations.context import Context
from service.processes.startup import prepare_data
from service.settings import Settings
from service.storage.models import models
from tests.service.cycle import codes, replica, values
from tests.service.helpers import Client, town_csv


def new_series(client, name="new", like=("north",), **settings):
    path = client.create(name, like=list(like), **settings)
    client.upload(path, town_csv("2025-03-03", seed=3))
    return path


def copies(settings):
    return sorted(settings.data_dir.rglob("lent/*"))


@pytest.mark.both_databases
def test_borrowers_share_one_copy_that_outlives_the_lender(client, context, settings, clock, trained):
    lender = client.get(trained).ok()["active_models"]["next-day"]
    one, two = new_series(client, "one"), new_series(client, "two")
    ids = [client.train(each, "auto") for each in (one, two)]
    assert client.get(f"/v1/models/{ids[0]}").ok()["borrowing"] == {
        "own_weight": 0,
        "lenders": [{"series": "north", "model_id": lender, "weight": 1}],
        "left_out": {},
    }
    before = client.forecast(one)
    assert before["fallback"] is None
    assert "borrowed_model" in codes(before)
    assert len(copies(settings)) == 1

    assert client.delete(trained).status_code == 204
    with replica(settings, clock) as cold:
        assert cold.forecast(one)["points"] == before["points"]
        with context.database.read() as connection:
            first, second = (cold.context.models.get(models.get(connection, each)) for each in ids)
        assert first.lenders["north"] is second.lenders["north"]
    assert client.delete(f"/v1/models/{ids[0]}").status_code == 204
    assert len(copies(settings)) == 1
    assert client.delete(two).status_code == 204
    assert copies(settings) == []


def test_a_backup_holds_what_was_borrowed(client, context, clock, trained, tmp_path):
    new = new_series(client)
    client.train(new, "auto")
    assert client.delete(trained).status_code == 204
    backup.back_up(context.database, context.artifacts, tmp_path / "backup.zip")
    prepare_data(other := Settings(tmp_path / "other"))
    with contextlib.closing(Context(other, clock)) as restored:
        backup.restore(restored.database, restored.artifacts, tmp_path / "backup.zip")
        assert Client(restored).forecast(new) == client.forecast(new)


def test_a_damaged_copy_gives_a_fallback_until_training_writes_it_anew(client, settings, clock, trained):
    new = new_series(client)
    client.train(new, "auto")
    copies(settings)[0].write_bytes(b"damaged")
    with replica(settings, clock) as cold:
        assert cold.forecast(new)["fallback"] == {"source": "similar-day", "reason": "damaged_artifact"}
    client.train(new, "auto")
    with replica(settings, clock) as cold:
        assert cold.forecast(new)["fallback"] is None


def test_a_series_that_cannot_lend_is_left_out_with_the_reason(client, trained):
    client.create("untrained")
    finer = new_series(client, "finer", ("north", "untrained"), temperature_unit="F")
    detail = client.post(f"{finer}/models", json={}).problem(409, "not_enough_data")
    assert all(text in detail for text in ("needs 28 days", "its temperature_unit is C", "train it first"))
    new = new_series(client, like=("untrained", "north"))
    assert list(client.get(f"/v1/models/{client.train(new, 'auto')}").ok()["borrowing"]["left_out"]) == ["untrained"]
    assert "train it first" in client.get("/console/series/new/models").text
    client.post(f"{new}/models", json={"method": "regression"}).problem(409, "not_enough_data")


def test_a_limited_key_learns_nothing_of_a_lender_outside_its_series(client, context, trained):
    client.create("northeast")
    new = new_series(client, like=("north", "northeast"))
    limited = client.with_key(keys.create(context, "some", "write", ["new"]))
    model = limited.train(new, "auto")
    assert limited.get(f"/v1/models/{model}").ok()["borrowing"] == {"own_weight": 0, "lenders": [], "left_out": {}}
    for path in (f"{new}/forecasts/next-day?explain=true", f"/v1/models/{model}/explanation", f"{new}/models"):
        assert "north" not in str(limited.get(path).ok())


def test_a_backtest_and_a_contested_training_borrow_too(client, trained):
    new = client.create("new", like=["north"])
    client.upload(new, town_csv("2025-02-20", seed=3))
    result = client.finish(client.post(f"{new}/backtests", json={"start": "2025-02-24", "end": "2025-02-27"}))
    assert client.get(f"/v1/backtests/{result['backtest_id']}").ok()["results"][0]["overall"]["count"] == 72
    client.train(new, "auto", start="2025-02-22", end="2025-03-02")
    (verdict,) = client.finish(client.post(f"{new}/models", json={"activate": "if-better"}))["comparisons"]
    assert verdict["figures"]["candidate"]["refitted"]


def test_without_like_two_days_get_a_labelled_fallback(client):
    new = new_series(client, like=())
    forecast = client.forecast(new)
    assert forecast["fallback"] == {"source": "similar-day", "reason": "no_model"}
    assert {"fallback", "short_history"} <= set(codes(forecast))
    assert min(values(forecast)) > 0
    assert "needs 2 days" in client.get(f"{new}/forecasts/next-day?as_of=2025-03-04T09:00").problem(409, "no_model")
