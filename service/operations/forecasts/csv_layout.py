"""A forecast's CSV as an importer needs it: fixed columns, its own delimiter and decimal mark, and its own clock."""

import csv
import io
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from forecasting.core.variables import WEATHER_VARIABLES
from forecasting.errors import InvalidInput
from forecasting.series import check_timezone
from service.operations.forecasts.documents import CSV_EXTRAS, forecast_table

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|"}
DECIMALS = ("point", "comma")
MAX_COLUMNS = 200
ABOUT = ("series", "unit", "as_of", "fallback", "weather_source", "warnings")
"""The columns that are the same in every row of a forecast."""
_TIMES = ("start", "end", "peak_time", "as_of")

Row = Mapping[str, Any]


@dataclass(frozen=True)
class CsvLayout:
    columns: Sequence[str] = ()
    """By default, those that the forecast has."""
    delimiter: str = "comma"
    decimal: str = "point"
    timezone: str | None = None

    def __post_init__(self) -> None:
        if self.timezone is not None:
            check_timezone(self.timezone, "csv_timezone")
        if self.decimal == self.delimiter == "comma":
            raise InvalidInput("With csv_decimal=comma, choose another csv_delimiter, such as semicolon.")
        if len(self.columns) > MAX_COLUMNS or len(set(self.columns)) < len(self.columns):
            raise InvalidInput(f"csv_columns must list up to {MAX_COLUMNS} columns, each once.")

    @classmethod
    def taken_from(cls, parameters: dict[str, Any], form: str) -> "CsvLayout":
        """Removes ``csv_columns`` and the like from a request's parameters."""
        popped = {each.name: parameters.pop(f"csv_{each.name}", None) for each in fields(cls)}
        given = {name: value for name, value in popped.items() if value is not None}
        if given and form != "csv":
            raise InvalidInput(f"csv_{next(iter(given))} applies only to CSV. Set the format to csv, or leave it out.")
        return cls(**given)

    def header(self, present: Sequence[str], inputs: Collection[str] = ()) -> Sequence[str]:
        """A column that a forecast can have and this one lacks is kept, and left empty."""
        variables = [name + ending for name in (*WEATHER_VARIABLES, *inputs) for ending in ("", "_source")]
        known = dict.fromkeys([*present, "model_value", *CSV_EXTRAS, *ABOUT, *variables])
        if unknown := [name for name in self.columns if name not in known]:
            raise InvalidInput(
                f"csv_columns names {unknown[0][:40]!r}. This forecast can give {', '.join(known)}. A quantile's "
                "column needs its level in quantiles."
            )
        return self.columns or present

    def lines(self, header: Sequence[str], rows: Iterable[Row]) -> str:
        return self._joined([self._cell(name, row.get(name)) for name in header] for row in rows)

    def first_line(self, header: Sequence[str]) -> str:
        return self._joined([header])

    def text(self, document: Mapping[str, Any], inputs: Collection[str] = ()) -> str:
        present, rows = forecast_rows(document, self.columns)
        header = self.header(present, inputs)
        return self.first_line(header) + self.lines(header, rows)

    def _joined(self, rows: Iterable[Sequence[Any]]) -> str:
        text = io.StringIO()
        csv.writer(text, delimiter=DELIMITERS[self.delimiter], lineterminator="\n").writerows(rows)
        return text.getvalue()

    def _cell(self, name: str, value: Any) -> Any:
        if self.timezone and name in _TIMES and value:
            return datetime.fromisoformat(value).astimezone(ZoneInfo(self.timezone)).isoformat()
        return repr(float(value)).replace(".", ",") if self.decimal == "comma" and isinstance(value, float) else value


def forecast_rows(document: Mapping[str, Any], wanted: Collection[str]) -> tuple[list[str], list[Row]]:
    """The usual columns, and rows that also hold those of ``ABOUT`` and ``model_value`` that are wanted."""
    header, cells = forecast_table(document)
    unit = document["unit"]
    about = {
        "series": document["series"],
        # A spreadsheet would take a user's label such as =1+1 for a formula.
        "unit": f"'{unit}" if unit[0] in "=+-@" else unit,
        "as_of": document["as_of"],
        "fallback": document["fallback"]["source"] if document["fallback"] else "",
        "weather_source": document["weather_source"],
        "warnings": " ".join(warning["code"] for warning in document["warnings"]),
    }
    same = {name: value for name, value in about.items() if name in wanted}
    rows = [same | dict(zip(header, row, strict=True)) for row in cells]
    return header, [{"model_value": row["value"], **row} if "model_value" in wanted else row for row in rows]
