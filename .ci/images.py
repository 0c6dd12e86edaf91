"""Two ways to build the Dockerfile and run its image: with a Docker engine, and with buildah, which needs none."""

import ast
import contextlib
import json
import os
import re
import secrets
import shutil
import ssl
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Protocol

import psutil

SUITE = "bookworm"
BASE_PACKAGES = ("python3", "python3-venv", "python-is-python3", "ca-certificates", "netbase", "tzdata")
"""Debian's counterparts of what the official Python image adds to Debian."""


class Image(Protocol):
    def output_of(self, *command: str) -> str:
        """Runs a command in the image, as the image's user."""

    def start(self, port: int, key: str) -> subprocess.Popen[str]:
        """The process ends when the service does, with its status, and has the log as its output."""

    def stop(self, process: subprocess.Popen[str]) -> None:
        """Sends SIGTERM to the service."""

    def is_healthy(self) -> bool: ...


class DockerImage:
    def __init__(self, cleanup: contextlib.ExitStack) -> None:
        self._name = f"clearload-check-{secrets.token_hex(4)}"
        subprocess.run(["docker", "build", "--tag", self._name, "."], check=True)
        for kind in ("image", "volume", "container"):
            cleanup.callback(subprocess.run, ["docker", kind, "rm", "--force", self._name], capture_output=True)
        made_up = dict.fromkeys(("POSTGRES_PASSWORD", "CLEARLOAD_ADMIN_KEY"), secrets.token_hex(32))
        subprocess.run(["docker", "compose", "config", "--quiet"], env=os.environ | made_up, check=True)

    def output_of(self, *command: str) -> str:
        return subprocess.check_output(["docker", "run", "--rm", "--entrypoint=", self._name, *command], text=True)

    def start(self, port: int, key: str) -> subprocess.Popen[str]:
        options = [f"--name={self._name}", f"--volume={self._name}:/data", f"--publish=127.0.0.1:{port}:8000"]
        options += ["--rm", "--read-only", "--tmpfs=/tmp", "--cap-drop=ALL", "--health-interval=1s"]
        return _logged(["docker", "run", *options, f"--env=CLEARLOAD_ADMIN_KEY={key}", self._name])

    def stop(self, process: subprocess.Popen[str]) -> None:
        process.terminate()

    def is_healthy(self) -> bool:
        command = ["docker", "inspect", "--format={{.State.Health.Status}}", self._name]
        return subprocess.run(command, capture_output=True, text=True).stdout.strip() == "healthy"


class BuildahImage:
    """Built on a new Debian that stands in for the base image, and run in a chroot. All is kept in a scratch folder."""

    def __init__(self, cleanup: contextlib.ExitStack) -> None:
        if os.geteuid() != 0 or not (shutil.which("buildah") and shutil.which("debootstrap")):
            sys.exit("With no Docker engine, run this as root on Debian, after: apt-get install buildah debootstrap")
        self._folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="clearload-image-")))
        self._variables: list[str] = []
        self._make_base()
        self._build()

    def output_of(self, *command: str) -> str:
        return subprocess.check_output(self._inside(*command), stdin=subprocess.DEVNULL, text=True)

    def start(self, port: int, key: str) -> subprocess.Popen[str]:
        self._variables = [f"--env=CLEARLOAD_PORT={port}", f"--env=CLEARLOAD_ADMIN_KEY={key}"]
        if key:
            # A chroot shares this machine's network, to which the image's 0.0.0.0 would show the service.
            self._variables.append("--env=CLEARLOAD_HOST=127.0.0.1")
        return _logged(self._inside(*self._config["Entrypoint"], *self._config["Cmd"]))

    def stop(self, process: subprocess.Popen[str]) -> None:
        """buildah would answer SIGTERM by killing the service, so the signal goes past its chain of processes."""
        if process.poll() is None:
            service = psutil.Process(process.pid)
            while Path(service.cmdline()[0]).name.startswith("buildah") and (children := service.children()):
                service = children[0]
            service.terminate()

    def is_healthy(self) -> bool:
        _, *command = self._config["Healthcheck"]["Test"]
        return subprocess.run(self._inside(*command), stdin=subprocess.DEVNULL, capture_output=True).returncode == 0

    def _make_base(self) -> None:
        (name,) = set(re.findall(r"(?m)^FROM (\S+)", Path("Dockerfile").read_text()))
        if not name.endswith(SUITE):
            sys.exit(f"Debian {SUITE} cannot stand in for {name}. Change SUITE in {__file__}.")
        root = self._folder / "debian"
        print(f"Installing Debian {SUITE} to stand in for {name}", flush=True)
        options = ["--variant=minbase", f"--include={','.join(BASE_PACKAGES)}"]
        subprocess.run(["debootstrap", *options, SUITE, root, _debian_mirror()], check=True, stdout=subprocess.DEVNULL)
        for package in root.glob("var/cache/apt/archives/*.deb"):
            package.unlink()
        base = self._do("from", "scratch")
        self._do("add", base, str(root), "/")
        self._do("config", "--env=PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", base)
        self._do("commit", "--quiet", "--rm", base, name)

    def _build(self) -> None:
        # Only Docker's format keeps the health check.
        options = ["--isolation=chroot", "--pull-never", "--format=docker", "--tag=clearload", *self._pip_mounts()]
        subprocess.run(self._buildah("build", *options, "."), check=True)
        self._config = json.loads(self._do("inspect", "--type=image", "clearload"))["Docker"]["config"]
        self._container = self._do("from", "--pull-never", "clearload")

    def _pip_mounts(self) -> list[str]:
        """Lends the build this machine's package index and certificates, which do not end up in the image."""
        listed = subprocess.check_output([sys.executable, "-m", "pip", "config", "list"], text=True)
        found = re.findall(r"(?m)^(?:global|:env:)\.(index-url|trusted-host|proxy|cert)=(.*)$", listed)
        settings = {name: ast.literal_eval(value) for name, value in found} | {"quiet": "1"}
        mounts = []
        if certificates := settings.get("cert") or ssl.get_default_verify_paths().cafile:
            settings["cert"] = "/etc/pip.pem"
            mounts.append(f"--volume={Path(certificates).resolve()}:/etc/pip.pem:ro")
        file = self._folder / "pip.conf"
        file.write_text("[global]\n" + "".join(f"{name} = {value}\n" for name, value in settings.items()))
        return [*mounts, f"--volume={file}:/etc/pip.conf:ro"]

    def _inside(self, *command: str) -> list[str]:
        options = ["--isolation=chroot", "--cap-drop=ALL", *self._variables]
        return self._buildah("run", *options, self._container, "--", *command)

    def _do(self, *arguments: str) -> str:
        return subprocess.check_output(self._buildah(*arguments), text=True).strip()

    def _buildah(self, *arguments: str) -> list[str]:
        storage = ["--storage-driver=vfs", f"--root={self._folder}/storage", f"--runroot={self._folder}/run"]
        return ["buildah", *storage, *arguments]


def _debian_mirror() -> str:
    """The one that this machine's apt uses."""
    command = ["apt-get", "indextargets", "--format", "$(REPO_URI)", "Origin: Debian", "Label: Debian"]
    mirrors = subprocess.check_output(command, text=True).split()
    return mirrors[0] if mirrors else sys.exit("apt knows no Debian mirror. Run apt-get update first.")


def _logged(command: list[str]) -> subprocess.Popen[str]:
    return subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
