"""Builds the image, trains and forecasts in it, stops it, and finds the model again after a restart.

python .ci/container.py docker     uses a Docker engine
python .ci/container.py buildah    needs none; docs/operations.md says what it leaves untested
"""

import contextlib
import json
import re
import secrets
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Callable, Iterator
from typing import Any

from images import BuildahImage, DockerImage, Image

from forecasting.evaluation.synthetic import synthetic_history
from forecasting.series import SeriesSettings

KEY = secrets.token_hex(32)
USER = "10001"

LOAD_EVERYTHING = """
import importlib, os, pkgutil
os.environ["AWS_EC2_METADATA_DISABLED"] = "true"
import botocore.session, forecasting, python_calamine, s3fs, service, xlrd
for package in (forecasting, service):
    for module in pkgutil.walk_packages(package.__path__, package.__name__ + "."):
        if not module.name.endswith((".__main__", ".migrations.env")):
            importlib.import_module(module.name)
dummy = {"region_name": "us-east-1", "aws_access_key_id": "dummy", "aws_secret_access_key": "dummy"}
for name in ("s3", "sts", "sso", "sso-oidc", "signin"):
    botocore.session.get_session().create_client(name, **dummy)
"""
"""The Dockerfile removes parts of packages, and this shows that none of them is imported. It sends no request."""


def require(condition: object, fault: str) -> None:
    if not condition:
        sys.exit(f"The container check failed: {fault}")


def wait_for(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + 180
    while not condition():
        require(time.monotonic() < deadline, f"{what} did not happen")
        time.sleep(0.3)


def call(port: int, method: str, path: str, body: bytes | None = None) -> Any:
    kind = "text/csv" if path.endswith("observations") else "application/json"
    headers = {"Authorization": f"Bearer {KEY}", "Content-Type": kind}
    request = urllib.request.Request(f"http://127.0.0.1:{port}{path}", body, headers, method=method)
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60) as reply:
        return json.load(reply) if "json" in reply.headers["Content-Type"] else reply.read()


@contextlib.contextmanager
def running(image: Image, port: int) -> Iterator[None]:
    process = image.start(port, KEY)
    try:
        wait_for(lambda: process.poll() is not None or image.is_healthy(), "a healthy start")
        require(process.poll() is None, "the service did not start")
        yield
    finally:
        image.stop(process)
        log = process.communicate(timeout=60)[0]
        if sys.exception():
            print(log)
    require(process.returncode == 0, f"SIGTERM gave status {process.returncode}:\n{log}")
    require(all(line.startswith("{") for line in log.splitlines()), f"the log is not all JSON:\n{log}")


def train(port: int) -> None:
    settings = SeriesSettings("UTC")
    town = synthetic_history(settings, "2024-01-01", "2024-04-01")
    rows = [f"{settings.clock.text(start)},{load}" for start, load in zip(town.times, town.load, strict=True)]
    call(port, "PUT", "/v1/series/town", b'{"timezone": "UTC"}')
    call(port, "POST", "/v1/series/town/observations", "\n".join(["timestamp,load", *rows]).encode())
    job = f"/v1/jobs/{call(port, 'POST', '/v1/series/town/models', b'{}')['id']}"
    wait_for(lambda: call(port, "GET", job)["finished_at"], "the end of training")
    require(call(port, "GET", job)["status"] == "succeeded", f"training failed: {call(port, 'GET', job)['error']}")


def check_contents(image: Image) -> None:
    require(image.output_of("id", "-u").strip() == USER, f"the image does not run as user {USER}")
    image.output_of("python", "-P", "-c", LOAD_EVERYTHING)


def check_pages(port: int) -> None:
    call(port, "GET", "/metrics")
    for page in ("/docs", "/console/"):
        assets = re.findall(r"""["'](/[^"']+\.(?:js|css)(?:\?[^"']*)?)["']""", call(port, "GET", page).decode())
        require(assets and all(call(port, "GET", asset) for asset in assets), f"{page} lacks its scripts")


def check_service(image: Image) -> None:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    keyless = image.start(port, "")
    with contextlib.suppress(subprocess.TimeoutExpired):
        keyless.wait(60)
    image.stop(keyless)
    require("CLEARLOAD_ADMIN_KEY" in keyless.communicate()[0], "with no key, it did not refuse to start")

    forecast = "/v1/series/town/forecasts/next-day?as_of=latest&model=auto"
    with running(image, port):
        train(port)
        points = call(port, "GET", forecast)["points"]
        check_pages(port)
    require(not image.is_healthy(), "the health check passes with no service")
    with running(image, port):
        require(len(points) == 24 and call(port, "GET", forecast)["points"] == points, "a restart changed the forecast")


if __name__ == "__main__":
    tools: dict[str, Callable[[contextlib.ExitStack], Image]] = {"docker": DockerImage, "buildah": BuildahImage}
    if len(sys.argv) != 2 or sys.argv[1] not in tools:
        sys.exit(__doc__)
    with contextlib.ExitStack() as cleanup:
        built = tools[sys.argv[1]](cleanup)
        check_contents(built)
        check_service(built)
        size = built.output_of("du", "--summarize", "--block-size=1M", "/opt/clearload").split()[0]
    print(f"The image was built with {sys.argv[1]} and passed. Clearload and its packages take {size} MiB of it.")
