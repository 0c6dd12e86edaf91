"""A running service beside idle clients and a cleaner of temporary files."""

import contextlib
import http.client
import shutil
import socket
from urllib.parse import urlsplit

import psutil
import pytest

from tests.service.live import serving, wait_for
from tests.service.processes.rig import child
from tests.service.scraping import total

HEALTH = b"GET /healthz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n"
CROWD = 100
"""Were each to hold one of four threads for seconds, a request behind them would not be answered within the timeout."""


@pytest.fixture(scope="module")
def temporary(tmp_path_factory):
    return tmp_path_factory.mktemp("temporary")


@pytest.fixture(scope="module")
def server(tmp_path_factory, temporary):
    with serving(tmp_path_factory.mktemp("data"), "--job-workers", "0", TMPDIR=str(temporary)) as server:
        yield server


def test_clients_that_are_idle_or_slow_to_close_hold_up_no_other_and_are_let_go(server):
    address = "127.0.0.1", urlsplit(server.url).port
    [worker] = child(server, "web").children()

    def health():
        with contextlib.closing(http.client.HTTPConnection(*address, timeout=30)) as link:
            link.request("GET", "/healthz")
            return link.getresponse().status

    with contextlib.ExitStack() as cleanup:
        crowd = [cleanup.enter_context(socket.create_connection(address, 30)) for _ in range(CROWD)]
        assert health() == 200
        for link in crowd:
            link.sendall(HEALTH)
        assert all(link.recv(100).startswith(b"HTTP/1.1 200") for link in crowd)
        assert health() == 200
        wait_for(lambda: all(each.status == psutil.CONN_LISTEN for each in worker.net_connections()), 30)


@pytest.mark.parametrize("pattern", ["clearload-metrics-*", "*/counter_*", "."])
def test_counting_starts_again_after_its_files_are_removed(server, temporary, pattern):
    server.ok("GET", "/v1/methods")
    removed = [temporary] if pattern == "." else list(temporary.glob(pattern))
    assert removed
    for path in removed:
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    for _ in range(3):
        server.ok("GET", "/v1/methods")
    assert total(server.ok("GET", "/metrics"), "clearload_http_requests_total", route="/v1/methods") == 3


def test_requests_are_answered_while_their_counts_cannot_be_written(server, temporary):
    [folder] = temporary.glob("clearload-metrics-*")
    shutil.rmtree(folder)
    folder.touch()
    server.ok("GET", "/v1/methods")
    assert "clearload_database_up 1" in server.ok("GET", "/metrics")
    assert server.log.count("Counts for /metrics are lost") == 1
    folder.unlink()
    server.ok("GET", "/v1/methods")
    assert total(server.ok("GET", "/metrics"), "clearload_http_requests_total", route="/v1/methods") == 1
