"""No 5xx, and no reply that the OpenAPI document does not describe."""

import json
import re
import subprocess
import sys
import time
from dataclasses import replace
from datetime import date, timedelta

import jsonschema
import pytest

from forecasting import METHODS
from tests.service.helpers import town_csv
from tests.service.live import environment, serving
from tests.service.routes import routes

KEY = "a-key-for-the-contract-test"
CHECKS = (
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
    "ignored_auth",
)


def strict_document(client):
    """The document lets a later release add fields to a reply. This one must have documented all that it sends."""
    document = client.get("/openapi.json").ok()
    for schema in document["components"]["schemas"].values():
        schema["additionalProperties"] = False
    return document


def furnished(client, clock, series_id, receiver):
    """A series with one of everything, by the path parameters that name them."""
    series, today = client.create(series_id, tags=["feeders"]), date.fromtimestamp(clock())

    def day(offset):
        return str(today + timedelta(offset))

    def added(collection, **body):
        return client.post(f"{series}/{collection}", json=body).ok()["id"]

    client.upload(series, town_csv(day(-60), day(-1)))
    client.post(
        f"{series}/weather-forecasts?issued_at={day(-4)}", data=town_csv(day(-4), day(9), ("temperature",))
    ).ok()
    station = f"/v1/stations/{series_id}"
    client.put(station, json={"timezone": "America/New_York"}).ok()
    client.post(
        f"{station}/weather-forecasts?issued_at={day(-4)}", data=town_csv(day(-4), day(1), ("temperature",))
    ).ok()
    model = client.train(series, end=day(-5))
    backtest = client.post(f"{series}/backtests", json={"methods": ["regression"], "start": day(-5)})
    shared = {"series": [series_id], "action": "issue", "cron": "0 9 * * *"}
    return {
        "series_id": series_id,
        "station_id": series_id,
        "issued_at": day(-4),
        "model_id": model,
        "backtest_id": client.finish(backtest)["backtest_id"],
        "job_id": added("models"),
        "event_id": added("events", name="Fair", start=day(1)),
        "adjustment_id": added("adjustments", operation="add", amount=5, reason="Test", author="desk", start=day(1)),
        "schedule_id": added("schedules", action="issue", cron="0 9 * * *"),
        "webhook_id": client.post("/v1/webhooks", json={"url": receiver.url, "tag": series_id}).ok()["id"],
        "shared_schedule_id": client.post("/v1/schedules", json=shared).ok()["id"],
        "issued_id": added("issued-forecasts", product="next-day", as_of=day(-3)),
    }


def configuration(changed, kept, spare):
    """Real ids, since made-up ones would meet only 404s. DELETE gets ids of its own."""

    def table(values):
        return "{" + ", ".join(f'"path.{name}" = "{value}"' for name, value in values.items()) + "}"

    return f"""
        parameters = {table(kept)}
        [[operations]]
        include-operation-id = ["put_series", "delete_series", "put_station", "delete_station"]
        parameters = {table({"series_id": "empty", "station_id": "empty"})}
        [[operations]]
        include-operation-id = ["change_webhook", "change_shared_schedule"]
        parameters = {table(changed)}
        [[operations]]
        include-method = "DELETE"
        parameters = {table(spare)}
    """


def test_schemathesis_finds_no_fault_in_a_real_service(client, clock, settings, tmp_path, receiver):
    clock.seconds = time.time()
    client.context.settings = replace(settings, webhook_hosts=(receiver.host,))
    config = tmp_path / "schemathesis.toml"
    client.create("south")
    shared = {"series": ["south"], "action": "issue", "cron": "0 9 * * *"}
    changed = {
        "webhook_id": client.post("/v1/webhooks", json={"url": receiver.url}).ok()["id"],
        "shared_schedule_id": client.post("/v1/schedules", json=shared).ok()["id"],
    }
    config.write_text(
        configuration(changed, *(furnished(client, clock, name, receiver) for name in ("north", "spare")))
    )
    client.create("empty")
    client.put("/v1/stations/empty", json={"timezone": "UTC"}).ok()
    document = strict_document(client)
    (tmp_path / "openapi.json").write_text(json.dumps(document).replace("https://ems.example.com/hooks", receiver.url))
    # With no worker, the trainings that are asked for only queue, and no webhook is sent.
    variables = {"CLEARLOAD_JOB_WORKERS": "0", "CLEARLOAD_WEBHOOK_HOSTS": receiver.host}
    with serving(settings.data_dir, CLEARLOAD_ADMIN_KEY=KEY, **variables) as server:
        command = [sys.executable, "-m", "schemathesis.cli", f"--config-file={config}", "run"]
        command += ["openapi.json", f"--url={server.url}", f"--header=Authorization: Bearer {KEY}"]
        command += [f"--checks={','.join(CHECKS)}", "--phases=examples,coverage,fuzzing", "--max-examples=8"]
        command += ["--seed=1", "--generation-database=none", "--suppress-health-check=all", "--no-shrink"]
        command += ["--report-har-path=requests.har", "--continue-on-failure"]
        done = subprocess.run(command, cwd=tmp_path, env=environment(), capture_output=True, text=True, timeout=900)
        assert done.returncode == 0, done.stdout + done.stderr
        assert "Traceback" not in server.log
    entries = json.loads((tmp_path / "requests.har").read_text())["log"]["entries"]
    reached = [
        (each["request"]["method"], each["request"]["url"]) for each in entries if each["response"]["status"] < 300
    ]

    def succeeded(route):
        pattern = server.url + re.sub("<[^>]+>", "[^/?]+", route.rule) + r"(\?.*)?"
        return any(method == route.method and re.fullmatch(pattern, url) for method, url in reached)

    # A run that met only refusals would prove little. A what-if needs weather for tomorrow, which chance does not make,
    # and a fetch needs a weather provider, which this service has not.
    missed = {(route.method, route.rule) for route in routes(client.application, "/v1/") if not succeeded(route)}
    assert missed <= {
        ("POST", "/v1/series/<series_id>/forecasts/<product>"),
        ("POST", "/v1/stations/<station_id>/fetch"),
    }


@pytest.mark.both_databases
def test_no_id_however_odd_is_a_fault(client, series):
    for route in routes(client.application):
        for name in route.names:
            for odd in ("%00", "%ED%A0%80", "%27%22%25", "9" * 400):
                reply = client.open(route.path(**{name: odd}), method=route.method, json=route.example)
                assert 400 <= reply.status_code < 500, (route, name, odd)


def test_forecasts_and_explanations_of_every_kind_match_their_schemas(client, series):
    components = strict_document(client)["components"]

    def check(name, reply):
        schema = {"$ref": f"#/components/schemas/{name}", "components": components}
        jsonschema.Draft202012Validator(schema).validate(reply.ok(200))

    client.upload(series, town_csv("2024-11-01"))
    check("Forecast", client.get(f"{series}/forecasts/next-day?explain=true"))
    adjustment = {"operation": "scale", "amount": 1.1, "reason": "Test", "author": "desk", "start": "2025-03-06"}
    client.post(f"{series}/adjustments", json=adjustment).ok()
    for method in ("regression", "tree", "gmdh", "local-ann", "neuro-fuzzy"):
        model = client.train(series, method)
        check("ModelExplanation", client.get(f"/v1/models/{model}/explanation"))
        for product in set(METHODS[method].products) - {"weekly"}:
            check("Forecast", client.get(f"{series}/forecasts/{product}?model={model}&explain=true&with_weather=true"))
    check("Forecast", client.post(f"{series}/forecasts/peak?temperature_offset=3&cross_check=true&threshold=1200"))
