"""Makes a table of a pandas DataFrame."""

from numbers import Real

import numpy as np
import pandas as pd

from forecasting.errors import InvalidInput
from forecasting.ingest.table import TEXT, Cell, Column, Table, distinct_names
from forecasting.ingest.upload import Interpretation


def frame_table(frame: "pd.DataFrame | pd.Series[float]") -> Table:
    """The index counts as a column, unless it merely numbers the rows. An unnamed Series is the load."""
    if isinstance(frame, pd.Series):
        frame = frame.to_frame("load" if frame.name is None else frame.name)
    if not isinstance(frame, pd.DataFrame):
        raise InvalidInput(f"A pandas DataFrame or Series is needed, not {type(frame).__name__}.")
    found = [(_name(name), values) for name, values in frame.items()]
    for level in reversed(range(frame.index.nlevels)):
        index = frame.index.get_level_values(level)
        is_column = index.name is not None and index.name in frame.columns
        if not is_column and (index.name is not None or not pd.api.types.is_integer_dtype(index)):
            unnamed = "timestamp" if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex) else "index"
            found.insert(0, (unnamed if index.name is None else _name(index.name), pd.Series(index)))
    names = distinct_names(name for name, _ in found)
    columns = tuple(_column(name, values) for name, (_, values) in zip(names, found, strict=True))
    return Table(columns, np.arange(len(frame)) + 1, Interpretation("dataframe"))


def _name(name: object) -> str:
    return " ".join(map(str, name)) if isinstance(name, tuple) else str(name)


def _column(name: str, values: pd.Series) -> Column:
    if isinstance(values.dtype, pd.PeriodDtype):
        values = values.dt.start_time
    if pd.api.types.is_datetime64_any_dtype(values):
        aware = values.dt.tz is not None
        times = (values.dt.tz_convert(None) if aware else values).dt.round("s").to_numpy("datetime64[s]")
        text = np.datetime_as_string(times, timezone="UTC" if aware else "naive").tolist()
        return Column(name, np.array(text, TEXT))
    if pd.api.types.is_float_dtype(values) or pd.api.types.is_integer_dtype(values):
        return Column(name, np.zeros(len(values), TEXT), values.to_numpy(float, na_value=np.nan))
    return Column.of(name, ["" if gone else _cell(cell) for cell, gone in zip(values, values.isna(), strict=True)])


def _cell(value: object) -> Cell:
    return float(value) if isinstance(value, Real) and not isinstance(value, bool) else str(value)
