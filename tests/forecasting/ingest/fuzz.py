"""Fuzzes the readers of text with atheris: any bytes must be refused, or give well-formed readings.

    python -m tests.forecasting.ingest.fuzz -max_total_time=60

Further arguments go to libFuzzer. The input of a crash is written to the current folder; pass its name to replay it.
"""

import contextlib
import sys
import tempfile
import warnings
from pathlib import Path

import atheris
import numpy as np
import pandas  # noqa: F401 (imported here, so that it is not instrumented)

with atheris.instrument_imports(include=["forecasting.ingest"]):
    from forecasting.ingest import ReadOptions, read_upload

from forecasting.errors import InvalidInput
from forecasting.series import SeriesSettings
from tests.forecasting.ingest import formats
from tests.forecasting.ingest.test_publishers import LAYOUTS

OPTIONS = [
    ReadOptions(),
    ReadOptions(cumulative=True),
    ReadOptions(resample=True),
    ReadOptions(load_column=("a", "b"), cumulative=True),
    ReadOptions(filter=("z=a", "z=b")),
]
SETTINGS = SeriesSettings("Europe/Berlin", 60, "kW")


def read(data):
    """The first byte picks the options, and the rest is the file."""
    with contextlib.suppress(InvalidInput):
        upload = read_upload(data[1:], SETTINGS, OPTIONS[sum(data[:1]) % len(OPTIONS)], max_bytes=2**20)
        for found in upload.readings.values():
            assert np.isfinite(found.values).all()
            assert (found.seconds > 0).all()
            assert (np.diff(found.starts) >= found.seconds[:-1]).all()


def seeds():
    made = formats.MARKET_MIDNIGHT, formats.HOUR, [5, 5, 7]
    counts = "".join(f"2024-10-27 {hour:02d}:00,{9990 + 3 * hour},{hour % 4}\n" for hour in range(8))
    files = [
        formats.nem12(formats.nem12_stream(*made[:2], [1, 2] * 12, quality="V") + "400,1,2,N,,\n"),
        formats.green_button(formats.espi_channel(1, *made)),
        formats.entsoe(formats.entsoe_series(*made, "A03")),
        formats.nws_grid(made[0], temperature=("degC", [(2, 5), (1, None)])),
        formats.influx(*made, windows=True),
        formats.mms(*made),
        'f([{"time": "/Date(1705240800000)/", "load": 1}]);',
        "Time Zone,-7\n# T = air (in 0.1 °C)\nSTN,YYYYMMDD,HH,T,U\n1,20240704,13,215,-999\n",
        "Date," + ",".join(f"{hour}時" for hour in range(24)) + "\n2024-01-15" + ",1,2" * 12,
        *(layout[2] for layout in list(LAYOUTS.values())[:4]),
    ]
    yield from (b"\0" + file.encode() for file in files)
    yield b"\1time,kWh,HE\n" + counts.encode()
    yield b"\3time,a,b\n" + counts.encode()
    yield b"\4time,z,load\n2024-01-15 00:00,a,1\n2024-01-15 00:00,b,2\n2024-01-15 00:30,b,2\n"


def main():
    warnings.simplefilter("error", RuntimeWarning)
    if any(Path(argument).is_file() for argument in sys.argv[1:]):
        corpus = []
    else:
        corpus = [tempfile.mkdtemp(prefix="clearload-fuzz-")]
        for number, seed in enumerate(seeds()):
            Path(corpus[0], str(number)).write_bytes(seed)
    atheris.Setup([sys.argv[0], "-timeout=20", "-max_len=4096", *sys.argv[1:], *corpus], read)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
