import os
import subprocess
import sys
from importlib import resources
from pathlib import Path

ON_THAT_HOST = """
from datetime import datetime
from zoneinfo import ZoneInfo
held = ZoneInfo("America/Lima")
print(datetime(2025, 1, 1, tzinfo=held).isoformat())

import pandas as pd
from forecasting.core.clock import Clock
from forecasting.core.timezones import timezone_names
clock = Clock("America/Lima", 3600)
moment = clock.local(clock.time("2025-01-01T12:00Z"))
print(moment.isoformat(), pd.DatetimeIndex([moment])[0].isoformat(), "America/Atlantis" in timezone_names())
"""


def test_the_hosts_zone_files_are_used_neither_here_nor_by_pandas(tmp_path):
    """This host gives Tokyo's rules to Lima, and to a place that does not exist."""
    (tmp_path / "America").mkdir()
    for name in ("Lima", "Atlantis"):
        (tmp_path / "America" / name).write_bytes(
            resources.files("tzdata").joinpath("zoneinfo/Asia/Tokyo").read_bytes()
        )
    host = {**os.environ, "PYTHONTZPATH": str(tmp_path)}
    printed = subprocess.check_output(
        [sys.executable, "-c", ON_THAT_HOST], cwd=Path(__file__).parents[2], env=host, text=True
    )
    assert printed.split() == ["2025-01-01T00:00:00+09:00", *["2025-01-01T07:00:00-05:00"] * 2, "False"]
