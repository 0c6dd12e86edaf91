"""Starts the service as the Dockerfile says, trains, forecasts, stops it, and finds the model again after a restart.

python .ci/container.py engine       builds the image and runs it
python .ci/container.py rehearsal    follows the Dockerfile in a scratch folder, as an unprivileged user
"""

import contextlib
import json
import os
import pwd
import re
import secrets
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Protocol

from forecasting.evaluation.synthetic import synthetic_history
from forecasting.series import SeriesSettings

KEY = secrets.token_hex(32)


class Container(Protocol):
    def start(self, port: int, key: str) -> subprocess.Popen[str]:
        """The process ends when the service does, passes SIGTERM on, and has the log as its output."""

    def is_healthy(self) -> bool: ...


class Image:
    def __init__(self, cleanup: contextlib.ExitStack) -> None:
        self._name = f"clearload-check-{secrets.token_hex(4)}"
        subprocess.run(["docker", "build", "--tag", self._name, "."], check=True)
        for kind in ("image", "volume", "container"):
            cleanup.callback(subprocess.run, ["docker", kind, "rm", "--force", self._name], capture_output=True)
        user = subprocess.check_output(["docker", "run", "--rm", "--entrypoint=id", self._name, "-u"], text=True)
        require(user.strip() != "0", "the image runs as root")
        secrets_only = {**os.environ, "POSTGRES_PASSWORD": KEY, "CLEARLOAD_ADMIN_KEY": KEY}
        subprocess.run(["docker", "compose", "config", "--quiet"], env=secrets_only, check=True)

    def start(self, port: int, key: str) -> subprocess.Popen[str]:
        options = [f"--name={self._name}", f"--volume={self._name}:/data", f"--publish=127.0.0.1:{port}:8000"]
        options += ["--rm", "--read-only", "--tmpfs=/tmp", "--cap-drop=ALL", "--health-interval=1s"]
        return logged(["docker", "run", *options, f"--env=CLEARLOAD_ADMIN_KEY={key}", self._name])

    def is_healthy(self) -> bool:
        command = ["docker", "inspect", "--format={{.State.Health.Status}}", self._name]
        return subprocess.run(command, capture_output=True, text=True).stdout.strip() == "healthy"


class Rehearsal:
    """Runs every instruction but the RUN that needs root. The image's own folders move into a scratch folder."""

    def __init__(self, cleanup: contextlib.ExitStack) -> None:
        self._root = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="clearload-image-", dir="/tmp")))
        nobody = pwd.getpwnam("nobody")
        self._user: dict[str, Any] = {}
        if os.geteuid() == 0:
            self._user = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        self._folder = self._root
        self._variables = {"PATH": f"{self._root}/bin:/usr/bin:/bin", "HOME": str(self._root)}
        self._said: dict[str, str] = {}
        (self._root / "bin").mkdir()
        (self._root / "bin/python").symlink_to(self._python())
        for instruction, text in instructions():
            self._follow(instruction, re.sub(r"(?<![\w.])/(?=(src|opt|data)\b)", f"{self._root}/", text))
        require(self._said.get("USER", "root") not in ("root", "0"), "the image runs as root")
        # The last stage has no source, so the service must not lean on it.
        shutil.rmtree(self._root / "src")
        self._hand_over()

    def start(self, port: int, key: str) -> subprocess.Popen[str]:
        # With a key, the image's 0.0.0.0 would show this machine's network a service that no container hides.
        self._variables |= {"CLEARLOAD_PORT": str(port), "CLEARLOAD_ADMIN_KEY": key}
        self._variables |= {"CLEARLOAD_HOST": "127.0.0.1"} if key else {}
        command = [*json.loads(self._said["ENTRYPOINT"]), *json.loads(self._said["CMD"])]
        return logged(command, cwd=self._folder, env=self._variables, **self._user)

    def is_healthy(self) -> bool:
        command = json.loads(self._said["HEALTHCHECK"].partition("CMD")[2])
        return subprocess.run(command, cwd=self._folder, env=self._variables, **self._user).returncode == 0

    def _follow(self, instruction: str, text: str) -> None:
        self._said[instruction] = text
        if instruction == "WORKDIR":
            self._folder = Path(text)
            self._folder.mkdir(exist_ok=True)
        elif instruction == "ENV":
            pairs = shlex.split(text.replace("$PATH", self._variables["PATH"]))
            self._variables |= dict(pair.split("=", 1) for pair in pairs)
        elif instruction == "COPY" and not text.startswith("--from"):
            self._copy(*text.split())
        elif instruction == "RUN" and "apt-get" not in text:
            self._hand_over()
            # How this machine reaches its package index is all that the install learns of it.
            index = {name: value for name, value in os.environ.items() if re.match("(?i)PIP_|SSL_|.*_PROXY$", name)}
            index["PIP_QUIET"] = "1"
            subprocess.run(text, shell=True, check=True, cwd=self._folder, env=index | self._variables, **self._user)

    def _copy(self, *paths: str) -> None:
        *sources, target = paths
        for source in sources:
            require(f"!{source}" in Path(".dockerignore").read_text().split(), f".dockerignore hides {source}")
            if Path(source).is_dir():
                shutil.copytree(source, self._folder / target, ignore=shutil.ignore_patterns("__pycache__"))
            else:
                shutil.copy(source, self._folder / target)

    def _hand_over(self) -> None:
        if self._user:
            subprocess.run(["chown", "-Rh", "{user}:{group}".format(**self._user), self._root], check=True)

    def _python(self) -> Path:
        """This one, unless it lies where only root may look."""
        for candidate in (Path(sys.executable).resolve(), Path("/usr/bin/python3")):
            with contextlib.suppress(OSError):
                if subprocess.run([candidate, "-c", "import ensurepip"], cwd="/", **self._user).returncode == 0:
                    return candidate
        sys.exit("No Python that an unprivileged user may run can make a venv. On Debian: apt-get install python3-venv")


def instructions() -> Iterator[tuple[str, str]]:
    text = re.sub(r"(?m)^\s*#.*\n", "", Path("Dockerfile").read_text()).replace("\\\n", " ")
    for line in filter(None, text.splitlines()):
        instruction, _, rest = line.partition(" ")
        yield instruction, rest


def logged(command: list[str], **options: Any) -> subprocess.Popen[str]:
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options)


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
def running(container: Container, port: int) -> Iterator[None]:
    process = container.start(port, KEY)
    try:
        wait_for(lambda: process.poll() is not None or container.is_healthy(), "a healthy start")
        require(process.poll() is None, "the service did not start")
        yield
    finally:
        process.terminate()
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


def check(container: Container) -> None:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    keyless = container.start(port, "")
    with contextlib.suppress(subprocess.TimeoutExpired):
        keyless.wait(60)
    keyless.terminate()
    require("CLEARLOAD_ADMIN_KEY" in keyless.communicate()[0], "with no key, it did not refuse to start")

    forecast = "/v1/series/town/forecasts/next-day?as_of=latest&model=auto"
    with running(container, port):
        train(port)
        points = call(port, "GET", forecast)["points"]
        for page in ("/docs", "/console/", "/metrics"):
            call(port, "GET", page)
    require(not container.is_healthy(), "the health check passes with no service")
    with running(container, port):
        require(len(points) == 24 and call(port, "GET", forecast)["points"] == points, "a restart changed the forecast")


if __name__ == "__main__":
    modes: dict[str, Callable[[contextlib.ExitStack], Container]] = {"engine": Image, "rehearsal": Rehearsal}
    if len(sys.argv) != 2 or sys.argv[1] not in modes:
        sys.exit(__doc__)
    with contextlib.ExitStack() as cleanup:
        check(modes[sys.argv[1]](cleanup))
    print("The image was built and run." if sys.argv[1] == "engine" else "Rehearsed the Dockerfile; built no image.")
