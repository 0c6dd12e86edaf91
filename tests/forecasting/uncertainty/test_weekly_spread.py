import numpy as np
import pytest

from forecasting.uncertainty.weekly import WeeklySpread

WEEKS = 2000 + np.arange(520)[:, None] + np.arange(52)
NOISE = np.random.default_rng(0).standard_t(5, WEEKS.shape)


def test_the_band_covers_its_share_at_every_lead():
    errors = NOISE * np.sqrt(np.arange(1, 53))
    spread = WeeklySpread.fit(errors, WEEKS, level=0)
    for lead in (1, 10, 52):
        low, high = spread.offsets(WEEKS[:, lead - 1], np.full(520, lead), (0.05, 0.95)).T
        assert np.mean((low < errors[:, lead - 1]) & (errors[:, lead - 1] < high)) == pytest.approx(0.9, abs=0.03)


def test_the_band_widens_with_lead_though_errors_shrink_or_end():
    errors = np.where(np.arange(52) < 13, NOISE / np.arange(1, 53), np.nan)
    offsets = WeeklySpread.fit(errors, WEEKS, level=100).offsets(np.full(54, 2600), np.arange(1, 55), (0.95,))
    assert (np.diff(offsets[:, 0]) > 0).all()


def test_a_restless_season_gets_a_wider_band():
    restless = WEEKS / 52.1775 % 1 < 0.3
    spread = WeeklySpread.fit(NOISE * np.where(restless, 4, 1), WEEKS, level=0)
    offsets = spread.offsets(WEEKS[:, 0], np.ones(520), (0.95,))
    assert offsets[restless[:, 0]].mean() > 2 * offsets[~restless[:, 0]].mean()
