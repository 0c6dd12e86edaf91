"""What only a real connection shows."""

import http.client
import json
import socket
from urllib.parse import urlsplit

import pytest

from tests.service.helpers import SETTINGS, town_csv

DAY = town_csv("2025-03-01", "2025-03-02").encode()


@pytest.fixture
def series(server):
    server.ok("PUT", "/v1/series/bodies", SETTINGS)
    yield "/v1/series/bodies"
    server.ok("DELETE", "/v1/series/bodies")


def exchange(server, path, header, body):
    """Sends no more than this, and returns the status and the code of the reply."""
    with socket.create_connection(("127.0.0.1", urlsplit(server.url).port), timeout=60) as link:
        link.sendall(f"POST {path} HTTP/1.1\r\nHost: localhost\r\n{header}\r\n\r\n".encode() + body)
        link.shutdown(socket.SHUT_WR)
        reply = http.client.HTTPResponse(link)
        reply.begin()
        return reply.status, json.loads(reply.read())["code"]


def test_a_chunked_upload_is_stored_whole(server, series):
    assert server.ok("POST", f"{series}/observations", iter(DAY.splitlines(keepends=True)))["inserted"] == 24


def test_a_chunked_body_past_the_limit_is_refused_and_not_cut_short(server, series):
    status, _ = server.call("PUT", series, iter([json.dumps(SETTINGS).encode(), b" " * 2**20]))
    assert status == 413


def test_an_upload_that_breaks_off_stores_nothing(server, series):
    half, path = DAY[: len(DAY) // 2], f"{series}/observations"
    form = b'--x\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n' + half
    for header, body in [
        (f"Content-Length: {len(DAY)}", half),
        ("Transfer-Encoding: chunked", b"%x\r\n%s\r\n" % (len(half), half)),
        ("Transfer-Encoding: chunked", b"%x\r\n%s" % (len(DAY), half)),
        ("Transfer-Encoding: chunked", b"no size\r\n"),
        (f"Content-Length: {2 * len(DAY)}\r\nContent-Type: multipart/form-data; boundary=x", form),
        ("Transfer-Encoding: chunked\r\nContent-Type: multipart/form-data; boundary=x", b"fff\r\n" + form),
    ]:
        assert exchange(server, path, header, body) in [(422, "incomplete_body"), (422, "invalid_request")], header
    assert server.ok("GET", series)["data"] == {}


def test_a_client_that_is_still_sending_gets_to_read_its_refusal(server, series):
    status, problem = server.call("POST", f"{series}/observations?colour=red", b"x" * 24 * 2**20)
    assert status == 422 and "colour" in problem["detail"]
