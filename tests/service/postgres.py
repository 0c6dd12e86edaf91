"""A throwaway PostgreSQL cluster on loopback."""

import contextlib
import itertools
import os
import pwd
import secrets
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import psutil
import psycopg


def find_programs():
    """The folder that holds initdb and pg_ctl, or None. Debian keeps them off the PATH."""
    if on_path := shutil.which("initdb"):
        return Path(on_path).resolve().parent
    installed = Path("/usr/lib/postgresql").glob("*/bin/initdb")
    newest = max(installed, key=lambda path: float(path.parts[-3]), default=None)
    return newest and newest.parent


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Postgres:
    """``with Postgres() as cluster: url = cluster.new_database()``"""

    def __init__(self, *settings):
        self._settings = settings
        self._programs = find_programs()
        if self._programs is None:
            raise RuntimeError("PostgreSQL is not installed. On Debian: apt-get install postgresql")
        self.port = free_port()
        self._password = secrets.token_hex(12)
        self._numbers = itertools.count(1)
        self._owner = {}
        if os.geteuid() == 0:
            # PostgreSQL refuses to run as root.
            nobody = pwd.getpwnam("nobody")
            self._owner = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}

    def __enter__(self):
        # Root's own temporary folder may be closed to other users.
        self._folder = Path(tempfile.mkdtemp(prefix="clearload-postgres-", dir="/tmp" if self._owner else None))
        try:
            self._create()
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.stop("immediate")
        shutil.rmtree(self._folder)

    def start(self):
        if not self._running():
            self._run("pg_ctl", "start", "--wait", "--pgdata=data", "--log=log")

    def stop(self, mode="fast"):
        """The mode "immediate" is a crash: the next start replays the log."""
        if self._running():
            self._run("pg_ctl", "stop", "--wait", "--pgdata=data", f"--mode={mode}")

    def restart(self, mode="fast"):
        self.stop(mode)
        self.start()

    @contextlib.contextmanager
    def frozen(self):
        """Its processes are stopped, while the kernel goes on accepting connections and data for them."""
        main = psutil.Process(int((self._folder / "data/postmaster.pid").read_text().split()[0]))
        with contextlib.ExitStack() as thaw:
            main.suspend()
            thaw.callback(main.resume)
            for process in main.children():
                # Until the main process wakes and reaps it, even one that has ended can be signalled.
                process.suspend()
                thaw.callback(process.resume)
            yield

    def new_database(self, options=""):
        """The URL of an empty database."""
        name = f"test_{next(self._numbers)}"
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} {options}")
        return self._url(name)

    def _url(self, name):
        return f"postgresql://clearload:{self._password}@127.0.0.1:{self.port}/{name}"

    def _running(self):
        return (self._folder / "data/postmaster.pid").exists()

    def _create(self):
        (self._folder / "password").write_text(self._password)
        if self._owner:
            for path in (self._folder, self._folder / "password"):
                os.chown(path, self._owner["user"], self._owner["group"])
        account = "--username=clearload", "--pwfile=password", "--auth=scram-sha-256"
        self._run("initdb", "--pgdata=data", "--encoding=UTF8", "--locale=C", "--no-sync", *account)
        # No fsync: the tests kill processes, not the machine, so what was written survives anyway.
        settings = f"port={self.port}", "listen_addresses='127.0.0.1'", "unix_socket_directories=''", "fsync=off"
        with (self._folder / "data/postgresql.conf").open("a") as file:
            file.write(
                "\n".join([*settings, "shared_buffers=32MB", "dynamic_shared_memory_type=mmap", *self._settings, ""])
            )

    def _run(self, program, *arguments):
        command = [self._programs / program, *arguments]
        environment = {name: value for name, value in os.environ.items() if not name.startswith("PG")}
        done = subprocess.run(command, cwd=self._folder, env=environment, capture_output=True, text=True, **self._owner)
        if done.returncode:
            log = self._folder / "log"
            raise RuntimeError(f"{program} failed: {done.stderr}{log.read_text()[-2000:] if log.exists() else ''}")
