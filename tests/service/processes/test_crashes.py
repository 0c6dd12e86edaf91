"""One machine on SQLite: the whole service is killed, or its disk fails."""

import contextlib
import os
import signal
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.service.helpers import town_csv
from tests.service.live import CLEARLOAD, environment, serving, wait_for
from tests.service.processes.rig import (
    SHORT_LEASE,
    Workers,
    half_an_upload,
    job_now,
    model_ids,
    new_series,
    observations,
    train,
)

LATER = town_csv("2025-03-06", "2025-06-01", ("load",))


def await_a_writer(data_dir, upload):
    link = sqlite3.connect(data_dir / "clearload.db", timeout=0, isolation_level=None)
    with contextlib.closing(link), contextlib.suppress(sqlite3.OperationalError):
        while not upload.done():
            link.executescript("BEGIN IMMEDIATE; ROLLBACK")


def test_sigkill_in_mid_upload_and_mid_training_loses_nothing_acknowledged(tmp_path):
    data, long = tmp_path / "data", town_csv("2015-01-01", "2025-01-01")
    with serving(data, "--job-workers", "0") as server, Workers(tmp_path, CLEARLOAD_DATA_DIR=str(data)) as workers:
        workers.hold()
        workers.top_up(1)
        trained, cut_off, writing = (
            new_series(server),
            new_series(server, loaded=False),
            new_series(server, loaded=False),
        )
        acknowledged, job = observations(server, trained), train(server, trained)
        wait_for(lambda: job_now(server, job)["progress"])
        workers.holder(job).kill()
        with half_an_upload(server, cut_off), ThreadPoolExecutor() as pool:
            await_a_writer(data, pool.submit(server.call, "POST", f"{writing}/observations", long))
            os.killpg(server.process.pid, signal.SIGKILL)

    with serving(data) as server:
        assert observations(server, trained) == acknowledged
        assert observations(server, cut_off) == []
        again = server.ok("POST", f"{writing}/observations", long)
        assert sorted([again["inserted"], again["updated"], again["unchanged"]]) == [0, 0, long.count("\n") - 1]
        assert [server.finish(job)["model_id"]] == model_ids(server, trained)
        assert server.ok("GET", f"{trained}/forecasts/next-day?as_of=latest")["model"]["method"] == "regression"


class Disk:
    """A small file system, mounted where only the processes started through ``enter`` see it."""

    def __init__(self, path, pid):
        self.path = path
        self.enter = ["nsenter", f"--target={pid}", "--mount", "--wd"]
        self.enter += ["--user", "--preserve-credentials"] if os.geteuid() else []

    def shell(self, script):
        return subprocess.run(
            [*self.enter, "sh", "-c", f'cd "$0" && {script}', self.path], capture_output=True, text=True
        )


@pytest.fixture
def disk(tmp_path):
    script = 'mount -t tmpfs -o size=8m tmpfs "$0" && echo mounted && cat'
    command = ["unshare", "--mount", *(["--map-root-user"] if os.geteuid() else []), "sh", "-c", script, tmp_path]
    try:
        keeper = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    except FileNotFoundError:
        pytest.skip("needs unshare")
    with keeper:
        if not keeper.stdout.readline():
            pytest.skip("needs the right to make a mount namespace")
        yield Disk(tmp_path, keeper.pid)


def test_a_full_or_read_only_disk_refuses_writes_serves_forecasts_and_needs_no_restart(disk):
    with serving(disk.path, command=[*disk.enter, *CLEARLOAD], **SHORT_LEASE) as server:
        series = new_series(server)
        first = server.finish(train(server, series))["model_id"]
        before = observations(server, series)

        assert "No space" in disk.shell("cat /dev/zero > filler").stderr
        status, problem = server.call("POST", f"{series}/observations", LATER)
        assert (status, problem["code"]) == (507, "storage_full")
        assert observations(server, series) == before
        assert server.ok("GET", f"{series}/forecasts/peak?as_of=latest")["model"]["id"] == first
        server.ok("GET", "/readyz")
        disk.shell("rm filler").check_returncode()
        assert server.ok("POST", f"{series}/observations", LATER)["unchanged"] == 0

        disk.shell("mount --bind -o ro series series").check_returncode()
        job = train(server, series)
        wait_for(lambda: "Read-only file system" in server.log)
        disk.shell("umount series").check_returncode()
        assert [server.finish(job)["model_id"], first] == model_ids(server, series)


def test_a_read_only_data_folder_is_refused_at_start(disk):
    disk.shell('mount -o remount,ro "$0"').check_returncode()
    command = [*disk.enter, *CLEARLOAD, "serve", "--port", "0", "--data-dir", disk.path]
    done = subprocess.run(command, env=environment(), capture_output=True, text=True, timeout=120)
    assert done.returncode == 1 and "(Read-only file system)" in done.stderr and done.stderr.count("\n") == 1
