import pytest

from service.api import forecast_cache
from service.operations.access import keys
from service.operations.forecasts import forecasts
from tests.service.cycle import adjustment, replica, values
from tests.service.helpers import NOW, town_csv

WARM = "timestamp,temperature\n" + "".join(f"2025-03-06T{hour:02}:00-05:00,30\n" for hour in range(24))


@pytest.fixture
def computed(monkeypatch):
    """Grows with each forecast that is really made."""
    calls, real = [], forecasts.forecast
    monkeypatch.setattr(forecasts, "forecast", lambda *args, **more: calls.append(args) or real(*args, **more))
    return calls


@pytest.mark.parametrize("form", ["json", "csv", "text"])
def test_a_repeat_is_not_computed_and_its_etag_earns_a_304(client, trained, computed, form):
    url = f"{trained}/forecasts/next-day?as_of=latest&format={form}"
    first, second = client.get(url), client.get(url)
    assert (first.data, first.content_type, first.headers["ETag"]) == (
        second.data,
        second.content_type,
        second.headers["ETag"],
    )
    unchanged = client.get(url, headers={"If-None-Match": f'"other", {first.headers["ETag"]}'})
    assert (unchanged.status_code, unchanged.data) == (304, b"")
    assert client.get(url, headers={"If-None-Match": '"other"'}).status_code == 200
    assert len(computed) == 1


def test_the_accept_header_tells_entries_apart(client, trained):
    url = f"{trained}/forecasts/next-day"
    assert client.get(url).mimetype == "application/json"
    assert client.get(url, headers={"Accept": "text/csv"}).mimetype == "text/csv"


@pytest.mark.both_databases
def test_no_change_on_one_replica_leaves_another_stale(client, settings, clock, loaded):
    first = client.train(loaded, end="2025-03-01")
    made = {}
    changes = [
        lambda: client.upload(loaded, "timestamp,load\n2025-03-05T08:00-05:00,1150\n"),
        lambda: client.delete(f"{loaded}/observations?start=2025-03-05T07:00&end=2025-03-05T09:00").ok(),
        lambda: client.post(f"{loaded}/weather-forecasts", data=WARM).ok(),
        lambda: client.delete(f"{loaded}/weather-forecasts/{NOW}"),
        lambda: made.update(client.post(f"{loaded}/adjustments", json=adjustment()).ok()),
        lambda: client.delete(f"{loaded}/adjustments/{made['id']}"),
        lambda: made.update(
            client.post(f"{loaded}/events", json={"name": "x", "kind": "outage", "start": "2025-03-04"}).ok()
        ),
        lambda: client.delete(f"{loaded}/events/{made['id']}"),
        lambda: client.train(loaded),
        lambda: client.post(f"/v1/models/{first}/activate").ok(),
        lambda: client.delete(f"/v1/models/{first}"),
    ]
    url = f"{loaded}/forecasts/next-day"
    with replica(settings, clock) as other:
        before = other.get(url)
        for number, change in enumerate(changes):
            change()
            after = other.get(url, headers={"If-None-Match": before.headers["ETag"]})
            assert after.status_code == 200, number
            assert values(after.json) != values(before.json), number
            before = after
        client.delete(loaded)
        other.get(url).problem(404)
        client.create()
        other.get(url).problem(409)


def test_as_of_now_moves_with_the_clock_and_never_outlasts_its_interval(client, clock, trained, computed):
    url = f"{trained}/forecasts/next-hour"
    assert client.get(url).json["points"][0]["start"] == NOW
    clock.advance(1)
    first = client.get(url)
    assert first.json["points"][0]["start"] == "2025-03-05T10:00:00-05:00"
    clock.advance(30)
    assert client.get(url).json == {**first.json, "as_of": "2025-03-05T09:00:31-05:00"}
    assert len(computed) == 2
    clock.advance(minutes=10)
    assert client.get(url, headers={"If-None-Match": first.headers["ETag"]}).status_code == 304
    clock.advance(hours=1)
    assert client.get(url).json["points"][0]["start"] == "2025-03-05T11:00:00-05:00"


def test_a_weather_run_dated_ahead_counts_from_its_very_second(client, clock, trained):
    client.post(f"{trained}/weather-forecasts?issued_at=2025-03-05T09:00:20", data=WARM).ok()
    usual = values(client.forecast(trained))
    clock.advance(19)
    assert values(client.forecast(trained)) == usual
    clock.advance(1)
    assert values(client.forecast(trained)) != usual


def test_the_cache_drops_what_was_used_longest_ago(client, trained, computed, monkeypatch):
    monkeypatch.setattr(forecast_cache, "MAX_BYTES", 40_000)
    for number in [*range(30), 29, 0]:
        client.forecast(trained, "next-hour", quantiles=(number + 1) / 100)
    assert len(computed) == 31


def test_a_cached_reply_still_needs_a_key_for_its_series(client, context, trained):
    client.forecast(trained)
    client.upload(client.create("south"), town_csv())
    stranger = client.with_key(keys.create(context, "south-desk", "read", ["south"]))
    stranger.get(f"{trained}/forecasts/next-day").problem(403)
