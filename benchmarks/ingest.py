"""Time and memory to read an upload, by form of file and number of rows. The files are synthetic."""

import argparse
import gzip
import io
import time
import tracemalloc
from collections.abc import Callable

import numpy as np
import pandas as pd

from benchmarks.tables import print_table
from forecasting.ingest import read_upload
from forecasting.series import SeriesSettings

SETTINGS = SeriesSettings("Europe/Berlin", 5)


def synthetic(rows: int) -> pd.DataFrame:
    random = np.random.default_rng(0)
    times = pd.date_range("2005-01-01", periods=rows, freq="5min", tz=SETTINGS.timezone)
    load, temperature = random.uniform(900, 6000, rows).round(1), random.uniform(-5, 30, rows).round(1)
    return pd.DataFrame({"timestamp": times, "load": load, "temperature": temperature})


def iso_csv(frame: pd.DataFrame) -> bytes:
    return frame.to_csv(index=False).encode()


def german_csv(frame: pd.DataFrame) -> bytes:
    """Local day-first times with no offset, decimal commas, energy in kWh, every cell quoted."""
    local = frame["timestamp"].dt.tz_localize(None).dt.strftime("%d.%m.%Y %H:%M")
    columns = {"Zeit": local, "Verbrauch [kWh]": frame["load"], "Temperatur [°C]": frame["temperature"]}
    return pd.DataFrame(columns).to_csv(index=False, sep=";", decimal=",", quoting=1).encode("cp1252")


def xlsx(frame: pd.DataFrame) -> bytes:
    frame.assign(timestamp=frame["timestamp"].dt.tz_localize(None)).to_excel(stream := io.BytesIO(), index=False)
    return stream.getvalue()


FORMS: dict[str, Callable[[pd.DataFrame], bytes]] = {
    "ISO CSV": iso_csv,
    "ISO CSV, gzipped": lambda frame: gzip.compress(iso_csv(frame), 1),
    "German CSV": german_csv,
    "JSON": lambda frame: frame.to_json(orient="records", date_format="iso").encode(),
    "xlsx": xlsx,
}


def measure(body: bytes, rows: int, repeats: int) -> tuple[float, float]:
    """The median time in ms, and the peak of allocated MB. A workbook's child process counts in the time only."""
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        upload = read_upload(body, SETTINGS)
        seconds.append(time.perf_counter() - started)
        if len(upload.readings["load"]) != rows:
            raise SystemExit(f"{len(upload.readings['load'])} of {rows} rows were read.")
    tracemalloc.start()
    read_upload(body, SETTINGS)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return 1000 * float(np.median(seconds)), peak / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", help="not used; the other benchmarks take a data folder")
    parser.add_argument("--rows", type=int, nargs="+", default=[50_000, 500_000])
    parser.add_argument("--forms", nargs="+", choices=FORMS, default=list(FORMS))
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    results = []
    for form in options.forms:
        for rows in options.rows:
            body = FORMS[form](synthetic(rows))
            milliseconds, peak = measure(body, rows, options.repeats)
            results.append([form, f"{rows:,}", len(body) / 1e6, milliseconds, 1000 * milliseconds / rows, peak])
    print_table(
        "Reading an upload", ["File", "Rows", "Size (MB)", "Time (ms)", "µs a row", "Peak memory (MB)"], results
    )


if __name__ == "__main__":
    main()
