import os
import stat

import pytest
from click.testing import CliRunner

from service.cli import main


@pytest.fixture
def clearload(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    unset = {name: None for name in os.environ if name.startswith("CLEARLOAD_")}

    def run(line, status=0):
        result = CliRunner().invoke(main, line, env=unset, catch_exceptions=False)
        assert result.exit_code == status and len(result.output.splitlines()) == 1, result.output
        return result.output

    return run


def test_a_backup_is_private_and_nothing_is_overwritten_unasked(clearload, loaded, tmp_path):
    assert "1 series, 0 models" in clearload("backup b.zip --data-dir data")
    assert stat.S_IMODE((tmp_path / "b.zip").stat().st_mode) == 0o600
    assert "--overwrite" in clearload("backup b.zip --data-dir data", 1)
    clearload("backup b.zip --data-dir data --overwrite")
    assert "the database itself" in clearload("backup data/clearload.db --data-dir data --overwrite", 1)
    assert "is valid" in clearload("restore b.zip --check")
    assert not (tmp_path / "artifacts").exists()
    assert "1 series" in clearload("restore b.zip")
    assert "--replace" in clearload("restore b.zip", 1)
    clearload("restore b.zip --replace")


def test_a_slip_is_refused_and_leaves_nothing_behind(clearload, settings, tmp_path):
    assert "no database" in clearload("backup b.zip --data-dir mistyped", 1)
    assert "No such file" in clearload("backup nowhere/b.zip --data-dir data", 1)
    assert "damaged" in clearload("restore data/clearload.db --data-dir new", 1)
    assert [path.name for path in tmp_path.iterdir()] == ["data"]
