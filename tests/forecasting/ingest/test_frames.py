import numpy as np
import pandas as pd
import pytest

from forecasting.errors import InvalidInput
from forecasting.ingest import ReadOptions, read_frame
from forecasting.series import SeriesSettings
from tests.forecasting.ingest.files import series, stored

SETTINGS = SeriesSettings("Europe/Berlin")
TIMES = pd.date_range("2024-10-27", periods=5, freq="h", tz="Europe/Berlin")
LOAD = [1.5, 2.5, 3.5, 4.5, 5.5]


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"load": LOAD}, TIMES),
        pd.DataFrame({"load": LOAD}, TIMES.tz_localize(None)),
        pd.DataFrame({"load": LOAD}, TIMES.tz_localize(None).to_period("h")),
        pd.DataFrame({"timestamp": TIMES.tz_convert("Asia/Tokyo"), "load": LOAD}, index=[9, 7, 5, 3, 1]),
        pd.DataFrame({"when": TIMES.astype(str), "Demand (kW)": np.array(LOAD) * 1000}),
        pd.DataFrame({"ds": TIMES.to_pydatetime().astype(object), "load": pd.array(LOAD, "Float64")}),
        pd.DataFrame({"zone": "N", "time": TIMES, "load": LOAD}).set_index(["zone", "time"]),
        pd.Series(LOAD, TIMES),
    ],
)
def test_times_may_be_the_index_or_a_column_and_naive_or_aware(frame):
    before = frame.copy()
    assert stored(read_frame(frame, SETTINGS)) == series("2024-10-26 22:00", LOAD)
    assert frame.equals(before)


def test_options_apply_and_missing_values_are_left_out():
    frame = pd.DataFrame({"y": [1, None, 3, 4, 5], "temperature": [None, 7, None, None, None]}, TIMES)
    upload = read_frame(frame, SETTINGS, ReadOptions(load_column="y"))
    assert list(stored(upload).values()) == [1, 3, 4, 5]
    assert stored(upload, "temperature") == {"2024-10-26 23:00": 7}


@pytest.mark.parametrize(
    "frame",
    [pd.DataFrame(), pd.DataFrame({"load": LOAD}), pd.Series([1.0, 2.0], pd.to_datetime(["2024-01-01", None])), LOAD],
)
def test_what_has_no_times_is_refused(frame):
    with pytest.raises(InvalidInput):
        read_frame(frame, SETTINGS)
