import numpy as np
import pytest

from forecasting import History, SeriesSettings


def test_an_array_that_no_model_reads_is_warned_of():
    with pytest.warns(UserWarning, match="No model reads 'temp'"):
        History(SeriesSettings("UTC"), 0, np.ones(3), {"temp": np.ones(3), "humidity": np.ones(3)})
