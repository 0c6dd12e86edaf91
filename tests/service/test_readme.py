"""The README's "Your own load", pasted into a shell."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

from tests.machine import missing
from tests.service.helpers import in_fahrenheit, town_csv
from tests.service.live import ROOT, environment, serving


def test_pasted_as_it_stands_it_ends_with_a_forecast_by_the_trained_model(tmp_path):
    if shutil.which("curl") is None:
        missing("curl")
    section = (ROOT / "README.md").read_text().partition("## Your own load")[2]
    script = re.search(r"```sh\n(.*?)```", section, re.DOTALL)[1]
    loads, temperatures = town_csv(columns=("load",)), in_fahrenheit(town_csv(columns=("temperature",)))
    rows = zip(loads.splitlines(), temperatures.splitlines(), strict=True)
    (tmp_path / "load.csv").write_text("".join(f"{load},{other.split(',')[1]}\n" for load, other in rows))
    (tmp_path / ".venv").symlink_to(Path(sys.executable).parents[1])
    with serving(tmp_path / "data") as server:
        # Only the port differs, since 8000 may be in use.
        pasted = script.replace("http://127.0.0.1:8000", server.url)
        variables = environment(CLEARLOAD_URL=server.url, no_proxy="127.0.0.1")
        done = subprocess.run(["bash", "-e"], input=pasted, cwd=tmp_path, env=variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    forecast = done.stdout.partition("Active for")[2]
    assert "auto" in forecast and "2025-03-06" in forecast, done.stdout
    assert "similar days" not in forecast and '"status"' not in done.stdout
