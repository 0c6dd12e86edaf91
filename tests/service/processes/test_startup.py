import subprocess
import sys
from socket import create_connection

import pytest

from service.processes import startup
from service.settings import Settings
from tests.service.live import ROOT, environment

FIRST_JOB = """
import sys
import service.jobs.worker
from forecasting import SeriesSettings, dump_model, train
from forecasting.evaluation.synthetic import synthetic_history
from service.processes.warmup import warm_up
warm_up()
before = set(sys.modules)
dump_model(train(synthetic_history(SeriesSettings("UTC", country="DE"), "2024-01-01", "2024-03-01")))
print(*sorted(set(sys.modules) - before))
"""


def test_a_client_that_falls_silent_cannot_hold_a_thread(monkeypatch):
    monkeypatch.setattr(startup, "SILENCE_SECONDS", 1)
    with startup.listen(Settings(port=0)) as listener, create_connection(listener.getsockname()):
        accepted, _ = listener.accept()
        with accepted, pytest.raises(BlockingIOError):
            accepted.recv(1)


def test_a_workers_first_job_has_no_large_package_left_to_import():
    done = subprocess.run([sys.executable, "-c", FIRST_JOB], cwd=ROOT, env=environment(), capture_output=True)
    assert done.returncode == 0, done.stderr
    # LightGBM, or the calendars of all countries, would each be hundreds of modules.
    assert len(done.stdout.split()) < 60, done.stdout
