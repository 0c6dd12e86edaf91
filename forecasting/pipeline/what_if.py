"""A what-if as it is natural to write one in a notebook: a DataFrame of weather, or a dict."""

from collections.abc import Mapping
from numbers import Real
from typing import TYPE_CHECKING

from forecasting.errors import InvalidInput
from forecasting.request import WhatIf
from forecasting.series import SeriesSettings

if TYPE_CHECKING:
    import pandas as pd

_OFFSET = "temperature_offset"


def what_if_of(given: object, settings: SeriesSettings) -> WhatIf:
    """A dict may hold ``temperature_offset``, and for each variable a pandas Series that is indexed by time."""
    import pandas as pd

    if isinstance(given, pd.DataFrame):
        return _of_table(given, settings, 0.0)
    if not isinstance(given, Mapping) or not given:
        raise InvalidInput(f'what_if must be a DataFrame of weather, or a dict such as {{"{_OFFSET}": 3}}.')
    offset, lines = given.get(_OFFSET, 0.0), {name: each for name, each in given.items() if name != _OFFSET}
    if not isinstance(offset, Real) or isinstance(offset, bool):
        raise InvalidInput(f"{_OFFSET} must be a number of degrees, such as -3.")
    for name, line in lines.items():
        if name not in settings.weather_variables:
            raise InvalidInput(
                f"what_if has {str(name)[:40]!r}. Use {_OFFSET}, or any of {', '.join(settings.weather_variables)}."
            )
        if not isinstance(line, pd.Series) or not isinstance(line.index, pd.DatetimeIndex):
            raise InvalidInput(
                f"what_if's {name} must be a pandas Series that is indexed by time. To make every hour warmer or "
                f"colder, use {_OFFSET}."
            )
    if not lines:
        return WhatIf({}, float(offset))
    return _of_table(pd.DataFrame(lines).rename_axis("timestamp").reset_index(), settings, float(offset))


def _of_table(table: "pd.DataFrame", settings: SeriesSettings, offset: float) -> WhatIf:
    from forecasting.ingest import ReadOptions, read_frame

    readings = read_frame(table, settings, ReadOptions(), weather_only=True).readings
    if not readings:
        raise InvalidInput("The what-if's table holds no weather. Give it a column such as temperature.")
    return WhatIf(readings, offset)
