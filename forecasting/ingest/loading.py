"""A history from a DataFrame or a file, for use without the service."""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

from forecasting.history import History
from forecasting.ingest import ReadOptions, read_frame, read_upload
from forecasting.series import SeriesSettings

if TYPE_CHECKING:
    import pandas as pd


def read_history(source: "pd.DataFrame | Path | str", settings: SeriesSettings, **options: Any) -> History:
    """Reads it as an upload would be read. The options are those of ``ReadOptions``, such as ``load_column``."""
    if isinstance(source, Path | str):
        upload = read_upload(Path(source).read_bytes(), settings, ReadOptions(**options))
    else:
        upload = read_frame(source, settings, ReadOptions(**options))
    for notice in upload.warnings:
        warnings.warn(notice.detail, stacklevel=2)
    return History.from_readings(settings, upload.readings)
