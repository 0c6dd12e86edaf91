"""One machine: ``clearload serve`` starts, stops and keeps its children running."""

import json
import os
import signal
import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest

from tests.service.live import CLEARLOAD, ROOT, environment, serving, wait_for
from tests.service.postgres import free_port
from tests.service.processes.rig import child, descendants, half_an_upload, is_gone, new_series, train
from tests.service.scraping import total

KEY = "a-key-that-no-log-may-show"


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    variables = {"CLEARLOAD_ADMIN_KEY": KEY, "CLEARLOAD_WEB_WORKERS": "2", "CLEARLOAD_TRUSTED_PROXIES": "127.0.0.1"}
    with serving(
        tmp_path_factory.mktemp("guarded"), CLEARLOAD_LOG_FORMAT="json", OMP_NUM_THREADS="2", **variables
    ) as server:
        yield server


def refuses_connections(server):
    with socket.socket() as link:
        return link.connect_ex(("127.0.0.1", urlsplit(server.url).port)) != 0


@pytest.mark.parametrize(("send", "number"), [(os.kill, signal.SIGTERM), (os.killpg, signal.SIGINT)])
def test_sigterm_and_ctrl_c_finish_the_requests_in_hand_and_leave_nothing(tmp_path, send, number):
    with serving(tmp_path / "data", TMPDIR=str(tmp_path)) as server:
        family = descendants(server)
        with half_an_upload(server, new_series(server, loaded=False)) as finish:
            send(server.process.pid, number)
            wait_for(lambda: is_gone(family[0]) or is_gone(family[1]))
            assert finish() == 200
        assert server.process.wait(60) == 0
        assert all(map(is_gone, family)) and refuses_connections(server)
        assert "Traceback" not in server.log and '"error"' not in server.log
    assert [path.name for path in tmp_path.iterdir()] == ["data"]


def test_no_child_outlives_a_supervisor_that_is_killed(tmp_path):
    with serving(tmp_path / "data", TMPDIR=str(tmp_path)) as server:
        family = descendants(server)
        assert len(family) == 3
        server.process.kill()
        wait_for(lambda: all(map(is_gone, family)))


def test_counts_add_up_over_processes_and_outlast_them(guarded):
    def ask(_):
        assert guarded.call("GET", "/v1/methods")[0] == 200

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(ask, range(40)))
        for web_worker in child(guarded, "web").children():
            web_worker.kill()
            wait_for(lambda: is_gone(web_worker))  # noqa: B023
        list(pool.map(ask, range(40)))
    for _ in range(4):
        assert total(guarded.ok("GET", "/metrics"), "clearload_http_requests_total", route="/v1/methods") == 80


def test_dead_children_are_started_again_and_requests_wait_for_them(guarded):
    family = descendants(guarded)
    for name in ("web", "worker"):
        child(guarded, name).kill()
    wait_for(lambda: all(map(is_gone, family)))
    assert guarded.finish(train(guarded, new_series(guarded)))["model_id"]


def test_the_log_is_json_with_request_ids_and_clients_addresses_and_no_key(guarded):
    headers = {"X-Request-ID": "ems-1", "X-Forwarded-For": "198.51.100.1, 192.0.2.7"}
    guarded.call("GET", f"/v1/series/{KEY}", headers=headers)
    [event] = [event for event in map(json.loads, guarded.log.splitlines()) if event.get("request_id") == "ems-1"]
    assert (event["path"], event["status"], event["address"]) == ("/v1/series/[hidden]", 404, "192.0.2.7")
    assert KEY not in guarded.log
    assert not any(KEY in word for process in descendants(guarded) for word in process.cmdline())


def test_forwarded_headers_count_only_from_a_trusted_proxy(server):
    server.call("GET", "/v1/methods", headers={"X-Request-ID": "not-a-proxy", "X-Forwarded-For": "192.0.2.7"})
    [line] = [line for line in server.log.splitlines() if "not-a-proxy" in line]
    assert json.loads(line)["address"] == "127.0.0.1"


def test_what_gunicorn_itself_refuses_is_a_problem_too(guarded):
    status, reply = guarded.call("GET", "/v1/series?" + "x" * 9000)
    assert status == reply["status"] and status in (400, 414) and "too large" in reply["detail"]


def test_web_workers_compute_on_one_thread_whatever_the_environment_says(guarded):
    assert child(guarded, "web").environ()["OMP_NUM_THREADS"] == "1"


def test_what_keeps_it_from_starting_is_said_in_one_line(tmp_path):
    (tmp_path / "file").touch()
    (tmp_path / "rotten").mkdir()
    (tmp_path / "rotten/clearload.db").write_text("no database " * 100)
    unreachable = f"postgresql://ems:hunter2@127.0.0.1:{free_port()}/load"
    with socket.create_server(("127.0.0.1", 0)) as taken:
        cases = {
            "Choose another --port": {"CLEARLOAD_PORT": str(taken.getsockname()[1])},
            "With no key": {"CLEARLOAD_HOST": "0.0.0.0"},
            "Cannot write to the data folder": {"CLEARLOAD_DATA_DIR": str(tmp_path / "file")},
            "not a database": {"CLEARLOAD_DATA_DIR": str(tmp_path / "rotten")},
            "Connection refused": {"CLEARLOAD_DATABASE_URL": unreachable},
        }
        for reason, variables in cases.items():
            settings = environment(**{"CLEARLOAD_DATA_DIR": str(tmp_path / "data"), "CLEARLOAD_PORT": "0", **variables})
            done = subprocess.run([*CLEARLOAD, "serve"], cwd=ROOT, env=settings, capture_output=True, timeout=120)
            [line] = done.stderr.decode().splitlines()
            assert done.returncode == 1 and reason in line and "hunter2" not in line
