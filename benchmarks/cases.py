"""The public load histories that the benchmarks run on. docs/benchmarks.md says where each can be had."""

import argparse
import sys
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import numpy as np

from forecasting.core.clock import day_number
from forecasting.history import History
from forecasting.ingest import read_upload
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

    def history(self, folder: Path) -> History:
        """The whole file as published, faults included."""
        upload = read_upload((folder / self.file).read_bytes(), self.settings)
        return History.from_readings(self.settings, upload.readings)

    def training(self, history: History) -> History:
        return history.between(self.start, self.test_start)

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


def data_parser(description: str | None) -> argparse.ArgumentParser:
    """A command line that takes the data folder as ``data``."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=_data_folder, metavar="DATA_FOLDER", help="holds puget.csv.gz and the others")
    return parser


def cases_parser(description: str | None) -> argparse.ArgumentParser:
    """As ``data_parser``, with flags that make a run smaller."""
    parser = data_parser(description)
    parser.add_argument("--case", action="append", choices=CASES, help="default: all whose file is there")
    parser.add_argument("--days", type=int, help="score only this many test days")
    return parser


def chosen_cases(options: argparse.Namespace) -> list[Case]:
    wanted = [CASES[name] for name in options.case or CASES]
    found = [case for case in wanted if (options.data / case.file).is_file()]
    if missing := [case.file for case in wanted if case not in found]:
        print(f"Left out, since {options.data} lacks them: {', '.join(missing)}", file=sys.stderr)
    return found


def _data_folder(text: str) -> Path:
    files = sorted({case.file for case in CASES.values()})
    if not any(Path(text, file).is_file() for file in files):
        raise argparse.ArgumentTypeError(f"{text} holds none of {', '.join(files)}")
    return Path(text)
