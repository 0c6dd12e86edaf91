"""Reads each series of a file as an upload of its own rows would be read."""

from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecasting.core.arrays import Floats
from forecasting.core.readings import Readings
from forecasting.errors import InvalidInput, Notice
from forecasting.ingest import names
from forecasting.ingest.context import Context
from forecasting.ingest.filters import filtered
from forecasting.ingest.many import splitting
from forecasting.ingest.many.patterns import Pattern, pattern_of
from forecasting.ingest.many.splitting import Lookup, Split
from forecasting.ingest.options import ReadOptions, invalid_option
from forecasting.ingest.publishers import recognise
from forecasting.ingest.reader import find_columns, read_series
from forecasting.ingest.sources.parts import read_table
from forecasting.ingest.upload import Interpretation, Upload
from forecasting.ingest.values.numbers import read_numbers
from forecasting.ingest.wording import listed, quoted
from forecasting.series import SeriesSettings

_NO_OPTIONS = ReadOptions()
_ONE_FOR_THE_FILE = ("label", "date_order", "decimal")
_WARNED_OF = 10
"""Series for each code of warning. The rest are counted."""


@dataclass(frozen=True)
class BulkUpload:
    readings: Mapping[str, Mapping[str, Readings]]
    """By series and variable. A series with no value in the file has no variables."""
    interpretation: Interpretation
    """Of the series with the most rows, but ``rows`` counts those of all."""
    warnings: tuple[Notice, ...] = ()


def read_bulk_upload(
    body: bytes,
    settings: Mapping[str, SeriesSettings] | Lookup,
    options: ReadOptions = _NO_OPTIONS,
    series_column: str | None = None,
) -> BulkUpload:
    """Reads a file of many series, whose ``settings`` are given by id or looked up by a function.

    ``series_column`` names each row's series. Without it, each column headed by a series' id is its load.
    """
    lookup = settings if callable(settings) else lambda _: settings
    warnings: list[Notice] = []
    table = filtered(read_table(body, options, warnings), options.filter)
    each = replace(options, filter=())
    if series_column is not None:
        split = splitting.by_row(table, series_column, lookup)
    elif options.load_column:
        raise invalid_option("load_column needs series_column. Without that, each series has a column of its own.")
    else:
        split, each = splitting.by_column(table, lookup), replace(each, load_column=splitting.LOAD)
    uploads = _Reader(split, each, warnings, every_column=series_column is None).read_all()
    first = next(iter(uploads.values())).interpretation
    _require_agreement(uploads)
    sought = "load" if any("load" in upload.readings for upload in uploads.values()) else "value"
    silent = [
        name
        for name in split.rows
        if name not in uploads or (sought == "load" and sought not in uploads[name].readings)
    ]
    if silent:
        warnings.append(Notice("no_values", f"The file has no {sought} for {listed(silent)}."))
    warnings += by_series({name: upload.warnings for name, upload in uploads.items()})
    interpretation = replace(first, rows=len(table), filter=options.filter)
    if series_column is None:
        columns = {**first.columns, "load": "a column for each series"}
        interpretation = replace(interpretation, columns=columns, unused_columns=())
    readings = {name: uploads[name].readings if name in uploads else {} for name in split.rows}
    return BulkUpload(readings, interpretation, tuple(warnings))


def by_series(notices: Mapping[str, tuple[Notice, ...]]) -> list[Notice]:
    """Each warning with the series that it is about, and few enough to read."""
    grouped: dict[str, dict[str, list[str]]] = {}
    for name, found in notices.items():
        for notice in found:
            grouped.setdefault(notice.code, {}).setdefault(notice.detail, []).append(name)
    warnings = []
    for code, details in grouped.items():
        told = list(details.items())
        warnings += [Notice(code, f"Series {listed(ids)}: {detail}") for detail, ids in told[:_WARNED_OF]]
        if rest := [name for _, ids in told[_WARNED_OF:] for name in ids]:
            warnings.append(Notice(code, f"The same goes for {len(rest):,} more: {listed(rest)}."))
    return warnings


class _Reader:
    def __init__(self, split: Split, options: ReadOptions, warnings: list[Notice], *, every_column: bool) -> None:
        self._split, self._options, self._warnings, self._every_column = split, options, warnings, every_column
        self._publisher = recognise(split.table.names)
        self._numbers: dict[str, Floats] = {}
        self._layout = np.zeros(len(split.table), np.int64)
        """Equal for rows with the same cells of time and unit, and the same values missing."""

    def read_all(self) -> dict[str, Upload]:
        """Leaves out the series that have no value."""
        split, uploads = self._split, {}
        ordered = sorted(split.rows, key=lambda name: -len(split.rows[name]))
        self._survey(ordered)
        patterns: dict[Hashable, Pattern | None] = {}
        for name in ordered:
            rows, settings = split.rows[name], split.settings[name]
            key = _meaning(settings), self._layout[rows].tobytes()
            cells = {column: values[rows] for column, values in self._numbers.items()}
            pattern = patterns.get(key)
            upload = pattern and pattern.apply(cells)
            if upload is None:
                upload = self._read(name)
                if upload and pattern is None and cells:
                    # A series with times of its own should not pay for a pattern, so the second of its kind makes it.
                    context = self._context(name)
                    patterns[key] = (
                        pattern_of(split.table.select(rows), cells, upload, context) if key in patterns else None
                    )
            if upload:
                uploads[name] = upload
        if not uploads:
            raise InvalidInput("The file has no value for any series. Check the export.", code="no_values")
        if self._every_column:
            unused = set.intersection(*(set(upload.interpretation.unused_columns) for upload in uploads.values()))
            if unused := unused - {splitting.UNIT}:
                raise splitting.unknown_columns([name for name in split.table.names if name in unused])
        return uploads

    def _survey(self, ordered: list[str]) -> None:
        """Settles for the whole file what a few rows might leave in doubt: the load's column, and the decimal mark."""
        table = self._split.table
        context = replace(self._context(ordered[0]), warnings=self._warnings)
        times, columns = find_columns(table, context)
        if not columns or len(self._options.load_columns or table.load_columns or ()) > 1:
            return
        if "load" in columns and not self._options.load_column:
            self._options = replace(self._options, load_column=columns["load"])
        inputs = {name for settings in self._split.settings.values() for name in settings.inputs}
        valued = list(dict.fromkeys([*columns.values(), *(each.name for each in map(table.find, inputs) if each)]))
        numbers, decimal = read_numbers(table, valued, context)
        self._options = replace(self._options, decimal=decimal or self._options.decimal)
        self._numbers = {name: found.values for name, found in numbers.items()}
        codes = [splitting.factorized(table[name])[0] for name in (*times, *filter(names.UNIT, table.names))]
        for code in (*codes, *map(np.isnan, self._numbers.values())):
            self._layout = pd.factorize(self._layout * (int(code.max()) + 1) + code)[0]
        if any(found.unit for found in numbers.values()):
            self._numbers = {}

    def _context(self, name: str) -> Context:
        return Context(self._split.settings[name], self._options, self._publisher)

    def _read(self, name: str) -> Upload | None:
        table = self._split.table.select(self._split.rows[name])
        if self._numbers and all(np.isnan(each[self._split.rows[name]]).all() for each in self._numbers.values()):
            return None
        with _about(name):
            try:
                upload = read_series(table, self._context(name))
            except InvalidInput as error:
                if error.code == "no_values":
                    return None
                raise
        if not self._numbers:
            return upload
        # The whole file's markers have been told once already.
        return replace(upload, warnings=tuple(each for each in upload.warnings if each.code != "missing_values"))


@contextmanager
def _about(name: str) -> Iterator[None]:
    try:
        yield
    except InvalidInput as error:
        raise type(error)(f"Series {quoted(name)}: {error.detail}", code=error.code) from None


def _meaning(settings: SeriesSettings) -> Hashable:
    return settings.timezone, settings.resolution_minutes, settings.unit, settings.temperature_unit, settings.inputs


def _require_agreement(uploads: Mapping[str, Upload]) -> None:
    """What was inferred from one series' few rows must not contradict what another's show."""
    for option in _ONE_FOR_THE_FILE:
        found = {getattr(upload.interpretation, option): name for name, upload in uploads.items()}
        found.pop(None, None)
        if len(found) > 1:
            cases = " but ".join(f"{value} for {quoted(name)}" for value, name in found.items())
            raise invalid_option(f"The file's {option} seems to be {cases}. Pass {option}.")
