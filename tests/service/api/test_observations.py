import gzip
import io
import itertools
import json

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from forecasting.ingest import MAX_BYTES
from tests.service.helpers import NOW, town_csv

DAY = town_csv("2025-03-01", "2025-03-02")


def at(time, **values):
    return {"timestamp": f"2025-03-01T{time}:00-05:00", **values}


def send(client, series, *rows, **query):
    return client.upload(series, json.dumps({"observations": rows}), **query)


def counts(receipt):
    return receipt["inserted"], receipt["updated"], receipt["unchanged"]


def codes(receipt):
    return [warning["code"] for warning in receipt["warnings"]]


def stored(client, series, query=""):
    return client.pages(f"{series}/observations?{query}", "observations")


@pytest.mark.both_databases
def test_what_is_uploaded_is_read_back_exactly_and_a_repeat_changes_nothing(client, series):
    assert counts(client.upload(series, town_csv())) == (1401, 0, 0)
    assert counts(client.upload(series, town_csv())) == (0, 0, 1401)
    assert client.get(f"{series}/observations?format=csv").text == town_csv()


def test_every_way_of_sending_a_file_stores_the_same(client):
    client.upload(client.create(), DAY)
    rows = stored(client, "/v1/series/north")
    ways = {
        "curl-default": {"data": DAY, "content_type": "application/x-www-form-urlencoded"},
        "mislabelled": {"data": DAY, "content_type": "application/json"},
        "gzip": {"data": gzip.compress(DAY.encode()), "headers": {"Content-Encoding": "gzip"}},
        "multipart": {"data": {"file": (io.BytesIO(DAY.encode()), "../day.xlsx")}},
        "json": {"json": {"observations": rows}},
    }
    for name, way in ways.items():
        series = client.create(name)
        assert counts(client.post(f"{series}/observations", **way).ok(200)) == (24, 0, 0)
        assert stored(client, series) == rows


def test_a_page_of_observations_can_be_uploaded_as_it_is(client, loaded):
    copy = client.create("copy")
    client.upload(copy, client.get(f"{loaded}/observations?limit=30").text)
    assert stored(client, copy) == stored(client, loaded)[:30]


def test_a_multipart_form_holds_one_file_and_no_parameters(client, series):
    def file():
        return io.BytesIO(DAY.encode()), "day.csv"

    for form in [{"upload": file()}, {"file": [file(), file()]}, {"file": file(), "dry_run": "true"}, {"file": DAY}]:
        reply = client.post(f"{series}/observations", data=form, content_type="multipart/form-data")
        assert "file=@" in reply.problem(422, "invalid_request")
    assert stored(client, series) == []


@pytest.mark.both_databases
def test_uploads_merge_by_variable_and_an_empty_cell_erases_nothing(client, series):
    send(client, series, at("00:00", load=10), at("01:00", load=-11))
    receipt = send(client, series, at("00:00", load=None, temperature=1), at("01:00", load=-11), at("02:00", load=0))
    assert counts(receipt) == (1, 1, 1)
    assert stored(client, series) == [
        at("00:00", load=10, temperature=1),
        at("01:00", load=-11, temperature=None),
        at("02:00", load=0, temperature=None),
    ]


def test_finer_readings_are_averaged_though_they_arrive_apart(client, series):
    for time, load in [("00:00", 10), ("00:30", 30), ("00:15", 20), ("00:45", 40)]:
        assert counts(send(client, series, at(time, load=load), interval_minutes=15)) == (1, 0, 0)
    assert stored(client, series) == [at("00:00", load=25)]


def test_a_reading_replaces_just_what_it_covers(client, series):
    send(client, series, *(at(f"00:{minute}", load=10) for minute in ("00", "15", "30", "45")))
    assert counts(send(client, series, at("00:00", load=100))) == (0, 1, 0)
    assert stored(client, series) == [at("00:00", load=100)]
    send(client, series, at("00:15", load=200), interval_minutes=15)
    assert stored(client, series) == [at("00:00", load=125)]


def test_upload_parameters_reach_the_reader(client, series):
    table = "Zone;When;A;B;Air\nN;01/03/2025 06:00;1,5;2000,5;41\nS;01/03/2025 06:00;3;4;50\n"
    hints = {"timestamp_column": "When", "load_column": "B", "temperature_column": "Air", "filter": "Zone=N"}
    clock = {"timezone": "UTC", "label": "end", "date_order": "dmy", "interval_minutes": 60}
    numbers = {"decimal": ",", "load_unit": "kW", "temperature_unit": "F", "encoding": "cp1252"}
    receipt = client.upload(series, table, **hints, **clock, **numbers)
    assert receipt["interpretation"]["columns"] == {"load": "B", "temperature": "Air"}
    assert stored(client, series) == [at("00:00", load=pytest.approx(2.0005), temperature=pytest.approx(5))]


@pytest.mark.both_databases
def test_a_dry_run_tells_what_would_happen_and_stores_nothing(client, series):
    send(client, series, at("00:00", load=1))
    body = town_csv("2025-03-01") + "2025-03-06T00:00:00-05:00,,4\n"
    tried = client.upload(series, body, dry_run=True)
    assert stored(client, series) == [at("00:00", load=1)]
    assert client.pages(f"{series}/weather-forecasts", "weather_forecasts") == []
    done = client.upload(series, body)
    assert tried == done | {"dry_run": True, "preview": stored(client, series)[:10]}


def test_a_refused_upload_names_the_row_and_stores_nothing(client, series):
    broken = DAY.replace("2025-03-01T20", "2025-03-41T20")
    detail = client.post(f"{series}/observations", data=broken).problem(422)
    assert "22" in detail and "2025-03-41" in detail
    for body in [b"", b"{", b"[]", b"\0\1\2", b"timestamp,load\n", b'{"observations": 5}', b"\x1f\x8bnot gzip"]:
        client.post(f"{series}/observations", data=body).problem(422)
    assert stored(client, series) == []


def test_a_file_whose_lines_curl_ran_together_is_refused_with_the_right_flag(client, series):
    def refusal(body):
        reply = client.post(f"{series}/observations", data=body, content_type="application/x-www-form-urlencoded")
        return reply.problem(422)

    assert "--data-binary" in refusal(DAY.replace("\n", ""))
    assert "--data-binary" not in refusal(DAY.replace("-01T20", "-41T20"))


def test_a_body_past_the_limit_is_refused_unread(client, series):
    for kind in ("text/csv", "multipart/form-data; boundary=x"):
        claim = {"CONTENT_LENGTH": str(2 * MAX_BYTES)}
        reply = client.post(f"{series}/observations", data=DAY, content_type=kind, environ_overrides=claim)
        assert "256 MiB" in reply.problem(413, "too_large")


def test_future_weather_becomes_a_weather_forecast(client, series):
    body = town_csv("2025-03-05", "2025-03-06", ("temperature",))
    receipt = client.upload(series, body)
    assert counts(receipt) == (10, 0, 0) and "future_weather" in codes(receipt)
    assert receipt["weather_forecast"] == {"issued_at": NOW, "inserted": 14, "updated": 0, "unchanged": 0}
    assert stored(client, series)[-1]["timestamp"] == NOW


def test_repeating_an_upload_with_future_weather_adds_no_weather_run(client, clock, series):
    body = town_csv("2025-03-05", "2025-03-06", ("temperature",))
    client.upload(series, body)
    clock.advance(minutes=5)
    assert client.upload(series, body)["weather_forecast"]["issued_at"] == NOW
    assert len(client.pages(f"{series}/weather-forecasts", "weather_forecasts")) == 1


def test_future_load_earns_a_warning(client, series):
    assert "future_load" in codes(client.upload(series, town_csv("2025-03-05", "2025-03-06", ("load",))))
    assert codes(client.upload(series, DAY)) == []


def test_a_range_is_half_open_and_a_date_is_local_midnight(client, loaded):
    day = stored(client, loaded, "start=2025-03-01&end=2025-03-02")
    assert (day[0]["timestamp"], day[-1]["timestamp"]) == (at("00:00")["timestamp"], at("23:00")["timestamp"])
    # The plus sign is not escaped, as when it is typed into a shell.
    assert stored(client, loaded, "start=2025-03-01T06:00:00+01:00&end=2025-03-02T05:00:00Z") == day
    assert stored(client, loaded, "end=2020-01-01") == stored(client, loaded, "start=2030-01-01") == []
    for query, named in [
        ("start=yesterday", "start"),
        ("end=9999-01-01", "end"),
        ("start=2025-03-02&end=2025-03-01", "after"),
    ]:
        assert named in client.get(f"{loaded}/observations?{query}").problem(422)


def test_pages_cross_a_repeated_hour_and_a_long_gap(client, series):
    client.upload(series, town_csv("2024-11-03", "2024-11-04"))
    client.upload(series, DAY)
    whole = stored(client, series)
    assert len(whole) == 25 + 24
    assert [row["timestamp"][11:] for row in whole[1:3]] == ["01:00:00-04:00", "01:00:00-05:00"]
    for limit in (1, 2, 25, 49):
        assert stored(client, series, f"limit={limit}") == whole


def test_csv_comes_by_accept_and_is_paged_by_a_link(client, series):
    client.upload(series, DAY)
    first = client.get(f"{series}/observations?limit=20", headers={"Accept": "text/csv"})
    rest = client.get(first.headers["Link"].removeprefix("<").removesuffix('>; rel="next"'))
    assert first.mimetype == rest.mimetype == "text/csv" and "Link" not in rest.headers
    assert first.text + rest.text.partition("\n")[2] == DAY
    assert client.get(f"{series}/observations", headers={"Accept": "application/json, text/plain, */*"}).is_json


@pytest.mark.both_databases
def test_delete_takes_back_a_period_or_one_variable_of_it(client, series):
    send(client, series, *(at(f"0{hour}:00", load=10, temperature=1) for hour in range(3)))

    def delete(start, end, **query):
        period = {"start": at(start)["timestamp"], "end": at(end)["timestamp"]}
        return client.delete(f"{series}/observations", query_string=period | query).ok()["deleted"]

    assert delete("01:00", "02:00") == 1
    assert delete("01:00", "02:00") == 0
    assert delete("00:00", "02:00", variable="load") == 1
    assert stored(client, series) == [at("00:00", load=None, temperature=1), at("02:00", load=10, temperature=1)]


def test_delete_needs_both_ends(client, loaded):
    for query in ("", "start=2025-01-01", "end=2026-01-01", "start=&end="):
        client.delete(f"{loaded}/observations?{query}").problem(422)
    assert len(stored(client, loaded)) == 1401


def test_a_correction_and_a_deletion_reach_the_next_forecast(client, trained):
    before = client.forecast(trained)["points"]
    last = stored(client, trained)[-1]
    send(client, trained, last | {"load": last["load"] * 1.02})
    corrected = client.forecast(trained)["points"]
    client.delete(f"{trained}/observations", query_string={"start": last["timestamp"], "end": NOW}).ok()
    assert before != corrected != client.forecast(trained)["points"]
    send(client, trained, last)
    assert client.forecast(trained)["points"] == before


def test_quality_lists_spikes_and_gaps_and_leaves_the_readings_alone(client, loaded):
    assert client.get(f"{loaded}/quality").ok() == {"flags": [], "total": 0, "next": None}
    send(client, loaded, at("12:00", load=2200))
    client.delete(f"{loaded}/observations?start=2025-02-10&end=2025-02-11&variable=load").ok()
    gap, spike = client.pages(f"{loaded}/quality?limit=1", "flags")
    assert (gap["reason"], gap["start"], gap["end"]) == (
        "gap",
        "2025-02-10T00:00:00-05:00",
        "2025-02-11T00:00:00-05:00",
    )
    assert (spike["variable"], spike["reason"], spike["start"]) == ("load", "spike", at("12:00")["timestamp"])
    assert client.get(f"{loaded}/quality?start=2025-02-11").ok()["flags"] == [spike]
    assert stored(client, loaded, f"start={spike['start']}")[0]["load"] == 2200


def test_an_empty_series_has_empty_lists(client, series):
    assert stored(client, series) == []
    assert client.get(f"{series}/quality").ok()["flags"] == []
    assert client.get(f"{series}/observations?format=csv").text.startswith("timestamp")


_names = (f"s{number}" for number in itertools.count())
_quarter_hours = st.tuples(st.integers(0, 11), st.just(1), st.integers(-50, 50))
_hours = st.tuples(st.sampled_from([0, 4, 8]), st.just(4), st.integers(-50, 50))


@settings(max_examples=20, suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow])
@given(st.lists(_quarter_hours | _hours, min_size=1, max_size=8))
def test_an_hour_is_the_mean_of_the_last_word_on_each_quarter(client, readings):
    series, quarters = client.create(next(_names)), {}
    for first, length, load in readings:
        send(client, series, at(f"0{first // 4}:{first % 4 * 15:02}", load=load), interval_minutes=15 * length)
        quarters |= dict.fromkeys(range(first, first + length), load)
    hours = {hour: [load for quarter, load in quarters.items() if quarter // 4 == hour] for hour in range(3)}
    expected = [
        at(f"0{hour}:00", load=pytest.approx(sum(loads) / len(loads))) for hour, loads in hours.items() if loads
    ]
    assert stored(client, series) == expected
