"""Next-day errors of a series that is a few days old, with a lender and without, on zones of GEFCom2012.

python -m benchmarks.new_series DATA_FOLDER
"""

import time
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.cases import data_parser
from benchmarks.tables import print_table
from forecasting import History, Model, SeriesSettings, train
from forecasting.methods.similar_day import similar_day_forecast
from forecasting.results import Forecast

SETTINGS = SeriesSettings("Etc/GMT+5", 60, "kW", "F", "US")
LENDER, NEW = "zone_17", ("zone_2", "zone_8", "zone_16", "zone_19")
AGES = (2, 7, 14, 28)
"""In days."""
TEST_DAYS = [date(2007, 2, 1) + timedelta(33 * n) for n in range(10)]


def zones(folder: Path) -> dict[str, History]:
    """Each may use all eleven stations, since their places are not published."""
    load, weather = (pd.read_csv(folder / f"gefcom-{name}.csv.gz", index_col=0) for name in ("zones", "stations"))
    start, nothing = SETTINGS.clock.time(load.index[0]), np.full(len(weather), np.nan)
    stations = {
        str(name): History(SETTINGS, start, nothing, {"temperature": weather[name].to_numpy(float)}) for name in weather
    }
    return {
        name: replace(History(SETTINGS, start, load[name].to_numpy(float)), stations=stations)
        for name in (LENDER, *NEW)
    }


def scored(forecast: Forecast, history: History) -> tuple[float, float]:
    """The mean absolute error in percent of the mean load, and the percentage of the load in the 90% band."""
    start, end = int(forecast.points[0].start.timestamp()), int(forecast.points[-1].end.timestamp())
    load = history.values("load", start, end)
    value, low, high = np.array(
        [(each.value, each.quantiles[0.05], each.quantiles[0.95]) for each in forecast.points]
    ).T
    return 100 * np.abs(value - load).mean() / load.mean(), 100 * ((low <= load) & (load <= high)).mean()


def trial(history: History, lender: Model, day: date, age: int) -> list[float]:
    young = history.between(day - timedelta(age), day + timedelta(1))
    started = time.process_time()
    model = train(young.between(None, day), like={LENDER: lender})
    seconds = time.process_time() - started
    borrowed = model.forecast(young, as_of=day, weather="observed")
    return [*scored(borrowed, young), 1000 * seconds, *scored(similar_day_forecast(young, as_of=day), young)]


def main() -> None:
    histories = zones(data_parser(__doc__).parse_args().data)
    lender = train(histories[LENDER].between(None, "2007-01-01"))
    rows = (
        [
            age,
            *np.mean([trial(histories[name], lender, day, age) for name in NEW for day in TEST_DAYS], axis=0).tolist(),
        ]
        for age in AGES
    )
    header = (
        "Days of load",
        "Borrowed, error %",
        "In 90% band",
        "Training, CPU ms",
        "Fallback, error %",
        "In 90% band",
    )
    print_table("New series", header, rows)


if __name__ == "__main__":
    main()
