import sqlite3
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from service.errors import CannotStart
from service.processes.startup import prepare_data
from service.settings import Settings
from tests.service.live import CLEARLOAD, ROOT, environment

AS_ON_WINDOWS = """
import sys
sys.modules.update(dict.fromkeys(["fcntl", "grp", "pwd", "resource", "termios"]))
from service.cli import main
sys.platform = "win32"
main()
"""


def refusal(command, **variables):
    done = subprocess.run(command, cwd=ROOT, env=environment(**variables), capture_output=True, text=True, timeout=120)
    [line] = done.stderr.splitlines()
    assert done.returncode == 1
    return line


@pytest.mark.parametrize("command", ["serve", "worker"])
def test_a_start_on_windows_ends_in_one_line(command, tmp_path):
    assert "WSL 2" in refusal([sys.executable, "-c", AS_ON_WINDOWS, command, "--data-dir", tmp_path])


@pytest.mark.skipif(sys.platform != "linux", reason="alters a Linux library")
def test_a_missing_openmp_library_ends_in_one_line(tmp_path):
    real = Path(find_spec("lightgbm").origin).with_name("lib") / "lib_lightgbm.so"
    (tmp_path / "lightgbm/lib").mkdir(parents=True)
    (tmp_path / "lightgbm/__init__.py").touch()
    (tmp_path / "lightgbm/lib" / real.name).write_bytes(real.read_bytes().replace(b"libgomp.so.1", b"libgomp.so.X"))
    command = [*CLEARLOAD, "serve", "--port", "0", "--data-dir", tmp_path / "data"]
    assert "libgomp1" in refusal(command, PYTHONPATH=str(tmp_path))


def test_an_sqlite_that_is_too_old_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(CannotStart, match=r"needs 3\.35 or later"):
        prepare_data(Settings(tmp_path))
