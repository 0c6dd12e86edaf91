import pytest

from forecasting import SeriesSettings
from forecasting.evaluation.synthetic import synthetic_history


@pytest.fixture(scope="session")
def town():
    """Synthetic, and hourly. The clocks go forward on 9 March, and 17 February is a public holiday."""
    return synthetic_history(SeriesSettings("America/New_York", country="US"), "2024-12-02", "2025-03-15")
