"""The subcommands that talk to a running service."""

import contextlib
import http.server
import json
import os
import pty
import signal
import socket
import subprocess
import threading

import pytest
from click.testing import CliRunner

from service.cli import main
from service.commands.remote import Remote
from tests.service.helpers import NOW, town_csv
from tests.service.live import CLEARLOAD, ROOT, environment, serving, wait_for

SERIES = ("--series", "command-line")
LATEST = ("--as-of", NOW)


def run(url, *arguments, status=0, key=None, **keywords):
    variables = {"CLEARLOAD_URL": url, "CLEARLOAD_KEY": key}
    result = CliRunner().invoke(main, list(map(str, arguments)), env=variables, **keywords)
    assert result.exit_code == status, result.output
    assert not result.exception or isinstance(result.exception, SystemExit)
    return result


@pytest.fixture(scope="module")
def url(server):
    """Of a service whose series has load, a weather forecast, and active regression and tree models."""
    created = run(server.url, "upload", "-", *SERIES, "--timezone", "America/New_York", input=town_csv())
    assert "Created the series command-line" in created.stderr
    weather = town_csv(NOW, "2025-03-08", ("temperature",))
    run(server.url, "upload", "-", *SERIES, "--weather-forecast", "--issued-at", NOW, input=weather)
    run(server.url, "train", *SERIES, "--method", "regression")
    run(server.url, "train", *SERIES, "--method", "tree")
    return server.url


def test_the_same_upload_again_changes_nothing(url, tmp_path):
    (tmp_path / "town.csv").write_text(town_csv())
    result = run(url, "upload", tmp_path / "town.csv", *SERIES, "--timezone", "America/New_York")
    assert "0 inserted, 0 updated, 1,401 unchanged" in result.stdout


def test_a_dry_run_passes_the_reading_flags_and_stores_nothing(url, server):
    body = "when;a;b\n03/04/2020 00:00;1,5;2500\n"
    flags = ("--date-order", "dmy", "--load-column", "b", "--load-unit", "kW", "--file-timezone", "UTC")
    receipt = json.loads(run(url, "upload", "-", *SERIES, "--dry-run", "--json", *flags, input=body).stdout)
    assert receipt["preview"] == [{"timestamp": "2020-04-02T20:00:00-04:00", "load": 2.5}]
    assert server.ok("GET", "/v1/series/command-line/observations?end=2021-01-01")["observations"] == []


def test_registers_are_refused_with_their_flags_and_added_up_with_them(url):
    rows = (f"2020-04-03T{hour:02d}:00Z,{9000 + hour * hour},{500 + 2 * hour}\n" for hour in range(24))
    body, flags = (
        "time,a MWh,b MWh\n" + "".join(rows),
        ("--dry-run", "--load-column", "a MWh", "--load-column", "b MWh"),
    )
    assert "--cumulative or --no-cumulative" in run(url, "upload", "-", *SERIES, *flags, input=body, status=1).stderr
    for flag, expected in (("--cumulative", [3, 5]), ("--no-cumulative", [9500, 9503])):
        receipt = json.loads(run(url, "upload", "-", *SERIES, *flags, flag, "--json", input=body).stdout)
        assert [row["load"] for row in receipt["preview"][:2]] == expected


def test_column_names_stay_text(url):
    body = f"timestamp,load,[bold]x\x1b[2J\n{NOW},5,a\n"
    result = run(url, "upload", "-", *SERIES, "--dry-run", input=body, color=True)
    assert "[bold]x" in result.stdout
    assert "\x1b" not in result.output


def test_an_upload_never_changes_or_guesses_a_series(url):
    assert "--file-timezone" in run(url, "upload", "-", *SERIES, "--timezone", "UTC", input="x", status=1).stderr
    assert "pass --timezone" in run(url, "upload", "-", "--series", "absent", input="x", status=1).stderr


def test_training_prints_the_scores_and_the_verdict(url):
    result = run(url, "train", *SERIES, "--method", "tree", "--activate", "if-better", "--param", "alpha=0.05")
    assert "MAPE %" in result.stdout
    assert "The active model stays" in result.stdout
    assert result.stdout.endswith("Not activated.\n")


def test_training_for_a_program(url, server):
    flags = ("train", *SERIES, "--method", "tree", "--activate", "never")
    result = json.loads(run(url, *flags, "--json").stdout)
    assert (result["model"]["id"], result["activated"]) == (result["model_id"], [])
    assert server.finish({"id": run(url, *flags, "--no-wait").stdout.strip()})["model_id"]


def test_a_forecast_comes_in_every_form(url, server, tmp_path):
    path = "/v1/series/command-line/forecasts/next-day?as_of=" + NOW
    assert json.loads(run(url, "forecast", *SERIES, *LATEST, "--json").stdout) == server.ok("GET", path)
    assert server.ok("GET", path)["weather_source"] == "forecast"
    assert run(url, "forecast", *SERIES, *LATEST).stdout == server.ok("GET", f"{path}&format=text")
    run(url, "forecast", *SERIES, *LATEST, "-o", tmp_path / "day.csv")
    assert (tmp_path / "day.csv").read_text() == server.ok("GET", f"{path}&format=csv")
    report = run(url, "forecast", *SERIES, *LATEST, "--format", "html").stdout
    assert "the measured load" in report
    assert "Contributions" in report


def test_a_threshold_of_zero_is_passed_on(url):
    flags = ("--product", "peak", "--threshold", 0, "--quantiles", "0.3,0.7", "--model", "tree", "--json")
    (point,) = json.loads(run(url, "forecast", *SERIES, *LATEST, *flags).stdout)["points"]
    assert point["exceedance_probability"] > 0.9
    assert list(point["quantiles"]) == ["0.3", "0.7"]


def test_a_backtest_prints_tables_and_writes_its_points(url, tmp_path):
    methods = ("--method", "regression", "--method", "tree", "--param", "tree.alpha=0.05")
    flags = ("--start", "2025-03-02", "--by", "day-type", "--points", tmp_path / "points.csv")
    result = run(url, "backtest", *SERIES, *methods, *flags)
    assert "peak from 2025-03-02 to 2025-03-05" in result.stdout
    assert [line.split()[:3] for line in result.stdout.splitlines()[-2:]] == [
        ["workday", "regression", "2"],
        ["workday", "tree", "2"],
    ]
    assert "Warning (regression, 3 of the forecasts)" in result.stderr
    assert len((tmp_path / "points.csv").read_text().splitlines()) == 1 + 6


def test_explain_finds_the_model_by_series_method_or_id(url, server):
    assert json.loads(run(url, "explain", *SERIES, "--json").stdout)["kind"] == "drivers"
    text = run(url, "explain", *SERIES, "--model", "tree", "--month", 3).stdout
    assert "THEN" in text
    newest = server.ok("GET", "/v1/series/command-line/models")["models"][0]["id"]
    assert run(url, "explain", "--model", newest, "--month", 3).stdout == text
    assert run(url, "explain", "--model", newest, "--month", 3, "--format", "dot").stdout.startswith("digraph")
    assert "no model 'gmdh'" in run(url, "explain", *SERIES, "--model", "gmdh", status=1).stderr


def test_a_refusal_is_the_services_own_message(url, server):
    _, problem = server.call("POST", "/v1/series/command-line/models", {"start": "2025-03-01"})
    result = run(url, "train", *SERIES, "--start", "2025-03-01", "--json", status=1)
    assert (result.stdout, result.stderr) == ("", f"Error: {problem['detail']} [{problem['code']}]\n")


def test_a_job_that_fails_ends_with_its_error(url, server):
    zeros = "".join(f"{line.split(',')[0]},0\n" for line in town_csv().splitlines()[1:])
    run(url, "upload", "-", "--series", "command-line-outage", "--timezone", "UTC", input=f"timestamp,load\n{zeros}")
    outage = {"name": "storm", "kind": "outage", "start": "2025-01-01", "end": "2025-04-01"}
    server.ok("POST", "/v1/series/command-line-outage/events", outage)
    result = run(url, "train", "--series", "command-line-outage", "--method", "regression", status=1)
    assert "outage" in result.stderr


def test_a_series_name_cannot_reach_another_route(url):
    assert run(url, "forecast", "--series", "../jobs?x=", status=1).stdout == ""


def test_on_a_terminal_there_is_a_bar_and_ctrl_c_cancels_the_job(url, server):
    ours, theirs = pty.openpty()
    command = [*CLEARLOAD, "backtest", *SERIES, "--method", "gmdh", "--start", "2025-02-20", "--refit-days", "1"]
    variables = environment(CLEARLOAD_URL=url, TERM="xterm")
    # Tests that a shell runs in the background ignore SIGINT, and a child would inherit that.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    process = subprocess.Popen(command, cwd=ROOT, env=variables, stdout=subprocess.PIPE, stderr=theirs)
    signal.signal(signal.SIGINT, before)
    with process:
        os.close(theirs)
        shown = b""
        while b"Backtesting" not in shown or b"%" not in shown:
            shown += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        with contextlib.suppress(OSError):
            while os.read(ours, 4096):
                pass
        assert (process.wait(), process.stdout.read()) == (1, b"")
    os.close(ours)
    wait_for(lambda: server.ok("GET", "/v1/jobs?series=command-line")["jobs"][0]["status"] == "cancelled", 5)


def test_the_key_comes_from_the_variable_or_the_flag(tmp_path):
    key = "a-key-for-this-test-only"
    with serving(tmp_path / "data", CLEARLOAD_ADMIN_KEY=key, CLEARLOAD_JOB_WORKERS="0") as closed:
        upload = ("upload", "-", *SERIES, "--timezone", "UTC")
        assert "CLEARLOAD_KEY" in run(closed.url, *upload, input=town_csv(), status=1).stderr
        assert "1,401 inserted" in run(closed.url, *upload, input=town_csv(), key=key).stdout
        assert "1,401 unchanged" in run(closed.url, *upload, "--key", key, input=town_csv(), key="wrong").stdout


def test_no_service_at_the_address_is_said_in_one_line():
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        result = run(f"http://127.0.0.1:{unanswered.getsockname()[1]}", "train", *SERIES, status=1)
    assert result.stderr.count("\n") == 1
    assert "clearload serve" in result.stderr


@pytest.mark.parametrize("address", ["127.0.0.1:8000", "ftp://127.0.0.1", "http://127.0.0.1:port", "http://"])
def test_a_malformed_address_is_refused(address):
    assert "--url" in run(address, "train", *SERIES, status=2).stderr


@contextlib.contextmanager
def scripted(*replies):
    """A server that gives these (status, body) in turn. Yields its address, and the paths that it was asked for."""
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            status, body = replies[len(asked)]
            asked.append(self.path)
            self.send_response(status)
            self.send_header("Location", "/elsewhere")
            self.end_headers()
            self.wfile.write(body.encode())

        def log_message(self, *_):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as other:
        threading.Thread(target=other.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{other.server_port}", asked
        finally:
            other.shutdown()


@pytest.mark.parametrize(("status", "cause"), [(200, "not Clearload's"), (302, "points to /elsewhere")])
def test_another_kind_of_server_is_named_as_such_and_its_redirect_is_not_followed(status, cause):
    with scripted((status, "<html>")) as (address, asked):
        assert cause in run(f"{address}/prefix/", "explain", *SERIES, status=1).stderr
    assert asked == ["/prefix/v1/series/command-line"]


def test_the_wait_for_a_job_outlasts_a_restart():
    done = json.dumps({"status": "succeeded", "result": {"model_id": "m"}})
    with scripted((502, "Bad gateway"), (503, ""), (200, done)) as (address, _):
        assert Remote(address, None).wait({"id": "j", "status": "running", "progress": 0}, "") == {"model_id": "m"}


def test_a_station_is_filled_named_and_shown_in_training_and_in_the_forecast(url):
    zone, station, series = ("--timezone", "America/New_York"), ("--station", "airport"), ("--series", "shared")
    assert "Created the station airport" in run(url, "upload", "-", *station, *zone, input=town_csv()).stderr
    header, *rows = town_csv(NOW, "2025-03-08", ("temperature",)).splitlines()
    archive = "\n".join([f"issued_at,{header}", *(f"2025-03-0{day},{row}" for day in (4, 5) for row in rows)])
    assert "2 weather forecast runs" in run(url, "upload", "-", *station, "--weather-forecast", input=archive).stdout
    assert "--series only" in run(url, "upload", "-", *station, "--country", "US", status=2).stderr
    assert "either" in run(url, "upload", "-", *station, *series, status=2).stderr

    for _ in range(2):
        run(url, "upload", "-", *series, *zone, "--stations", "airport", input=town_csv(columns=("load",)))
    assert "Stations: airport 100%." in run(url, "train", *series, "--method", "regression").stdout
    table = run(url, "forecast", *series, *LATEST, "--with-weather", "--format", "csv").stdout.splitlines()
    assert table[0].endswith(",temperature,temperature_source") and table[1].endswith(",forecast")


def test_alerts_are_listed_and_can_set_the_exit_status(url):
    assert "stale_load" in run(url, "alerts", *SERIES, "--check", status=3).stdout
    assert run(url, "alerts", *SERIES, "--code", "no_load", "--check").stdout == "Nothing needs attention.\n"


def test_a_dry_run_reads_a_file_before_its_series_exists(url, server):
    flags = ("--series", "not-yet", "--timezone", "America/New_York", "--dry-run")
    result = run(url, "upload", "-", *flags, input=town_csv("2025-03-01", resolution_minutes=15))
    assert "--resolution-minutes 15" in result.stdout
    assert server.call("GET", "/v1/series/not-yet")[0] == 404
