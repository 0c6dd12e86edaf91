"""The public load histories that the benchmarks run on. docs/benchmarks.md says where each can be had."""

import argparse
import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from forecasting import read_history
from forecasting.core.clock import day_date, day_number
from forecasting.history import History
from forecasting.ingest import ReadOptions, read_upload
from forecasting.series import SeriesSettings


@dataclass(frozen=True)
class Case:
    """Training runs from ``start`` to ``test_start``, and the test from there to ``end``; all are local dates."""

    name: str
    file: str
    settings: SeriesSettings
    start: str
    test_start: str
    end: str
    metric: str = "mape"
    """``mae`` where the load passes through zero."""
    unscored: tuple[str, ...] = ()
    """Test readings that are artefacts of a clock change. No method is scored on them."""
    issue_time: str | None = None
    """On the day before. Without it, a day is forecast from its midnight."""
    weather_forecasts: str | None = None
    """A file of archived runs."""
    stations: str | None = None
    """A file with each station's temperature in a column. The runs then have the same columns."""

    def history(self, folder: Path) -> History:
        """The whole file as published, faults included."""
        upload = read_upload((folder / self.file).read_bytes(), self.settings)
        history = History.from_readings(self.settings, upload.readings)
        runs = folder / self.weather_forecasts if self.weather_forecasts else None
        if self.stations:
            names = pd.read_csv(folder / self.stations, nrows=0).columns[1:]
            return history.with_stations({name: self._station(folder / self.stations, runs, name) for name in names})
        return replace(history, issues=read_history(runs, self.settings, weather_only=True).issues) if runs else history

    def _station(self, measured: Path, runs: Path | None, column: str) -> History:
        options = ReadOptions(temperature_column=column)
        return read_history(
            measured,
            self.settings,
            weather_only=True,
            weather_forecasts=runs,
            weather_forecast_options=options,
            temperature_column=column,
        )

    def training(self, history: History) -> History:
        if self.issue_time is None:
            return history.between(self.start, self.test_start)
        return history.between(self.start, f"{day_date(self.test_days()[0] - 1)}T{self.issue_time}")

    def test_days(self, most: int | None = None) -> tuple[int, int]:
        """The first, and the one after the last."""
        first, end = (day_number(date.fromisoformat(edge)) for edge in (self.test_start, self.end))
        return first, end if most is None else min(end, first + most)

    def scored(self, history: History) -> History:
        """The history without the unscored readings."""
        left_out = np.isin(history.times, [self.settings.clock.time(moment) for moment in self.unscored])
        return replace(history, load=np.where(left_out, np.nan, history.load))


_PUGET = SeriesSettings("Etc/GMT+8", 60, "MW", "F", "US")
_ISONE = SeriesSettings("Etc/GMT+5", 60, "MW", "F", "US")
_VICTORIA = SeriesSettings("Australia/Melbourne", 30, "MW", "C", "AU", "VIC")
_CAMPUS = SeriesSettings("Europe/London", 60, "kW", "C", "GB", "ENG")
_SUBSTATION = SeriesSettings("Europe/Amsterdam", 15, "MW", "C", "NL")

CASES = {
    case.name: case
    for case in (
        Case(
            "puget-1990",
            "puget.csv.gz",
            _PUGET,
            "1985-01-01",
            "1990-01-01",
            "1991-01-01",
            "mape",
            ("1990-04-01T02:00",),
        ),
        Case(
            "isone-2006",
            "isone.csv.gz",
            _ISONE,
            "2003-03-01",
            "2006-01-01",
            "2007-01-01",
            "mape",
            ("2006-10-29T01:00",),
        ),
        Case("victoria-2014", "victoria.csv.gz", _VICTORIA, "2012-01-01", "2014-01-01", "2015-01-01"),
        Case("campus-2019", "campus.csv.gz", _CAMPUS, "2015-01-01", "2019-01-01", "2019-10-01"),
        Case("substation-287", "substation-287.csv.gz", _SUBSTATION, "2020-10-03", "2021-01-04", "2021-01-28", "mae"),
        Case("substation-307", "substation-307.csv.gz", _SUBSTATION, "2020-10-03", "2021-01-04", "2021-01-28", "mae"),
    )
}

_NEW_YORK = SeriesSettings("America/New_York", country="US", inputs=("operator_forecast",))
FIELD_CASES = {
    case.name: case
    for case in (
        Case(
            "postcovid-2020",
            "postcovid.csv.gz",
            SeriesSettings("UTC", unit="kW", inputs=("pressure", "wind_direction")),
            *("2017-03-18", "2020-07-01", "2021-01-15", "mae"),
            issue_time="08:00",
            weather_forecasts="postcovid-forecasts.csv.gz",
        ),
        Case(
            "bigdeal-1",
            "bigdeal-1.csv.gz",
            SeriesSettings("Etc/GMT+5", temperature_unit="F", country="US"),
            *("2015-01-01", "2018-01-02", "2018-11-01"),
            issue_time="09:00",
            weather_forecasts="bigdeal-station-forecasts.csv.gz",
            stations="bigdeal-stations.csv.gz",
        ),
        Case(
            "nyc-2019",
            "nyc.csv.gz",
            _NEW_YORK,
            *("2015-01-01", "2019-01-01", "2020-01-01"),
            issue_time="08:00",
            weather_forecasts="nyc-forecasts.csv.gz",
        ),
    )
}
"""Issued the morning before, on the forecasts of the time."""


def _english_feeder(latitude: float, longitude: float) -> SeriesSettings:
    return SeriesSettings("Europe/London", 30, "MW", "C", "GB", "ENG", latitude=latitude, longitude=longitude)


_CHARGERS = SeriesSettings("America/Los_Angeles", 15, "kW", country="US")
_CHINA = SeriesSettings("Asia/Shanghai", 15, country="CN")
FEEDER_CASES = {
    name: Case(name, f"{name}.csv.gz", settings, start, test_start, end, metric)
    for name, settings, start, test_start, end, metric in (
        ("staplegrove", _english_feeder(51.03, -3.12), "2019-11-01", "2021-01-01", "2021-09-30", "mae"),
        ("solar-substation", _english_feeder(50.37, -4.09), "2017-11-03", "2019-07-01", "2020-07-01", "mae"),
        ("chargers-jpl", _CHARGERS, "2018-10-08", "2019-10-01", "2020-07-01", "mae"),
        ("building-5", _CAMPUS, "2018-01-01", "2020-01-01", "2021-01-01", "mae"),
        ("china", _CHINA, "2012-01-01", "2014-01-01", "2015-01-01", "mape"),
    )
}
"""Loads that are noisy, or that change after training."""


def data_parser(description: str | None) -> argparse.ArgumentParser:
    """A command line that takes the data folder as ``data``."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=_data_folder, metavar="DATA_FOLDER", help="holds puget.csv.gz and the others")
    return parser


def cases_parser(description: str | None, cases: Mapping[str, Case] = CASES) -> argparse.ArgumentParser:
    """As ``data_parser``, with flags that make a run smaller."""
    parser = data_parser(description)
    parser.add_argument("--case", action="append", choices=cases, help="default: all whose file is there")
    parser.add_argument("--days", type=int, help="score only this many test days")
    return parser


def chosen_cases(options: argparse.Namespace, cases: Mapping[str, Case] = CASES) -> list[Case]:
    wanted = [cases[name] for name in options.case or cases]
    found = [case for case in wanted if (options.data / case.file).is_file()]
    if missing := [case.file for case in wanted if case not in found]:
        print(f"Left out, since {options.data} lacks them: {', '.join(missing)}", file=sys.stderr)
    return found


def _data_folder(text: str) -> Path:
    files = sorted({case.file for case in (CASES | FIELD_CASES | FEEDER_CASES).values()})
    if not any(Path(text, file).is_file() for file in files):
        raise argparse.ArgumentTypeError(f"{text} holds none of {', '.join(files)}")
    return Path(text)
