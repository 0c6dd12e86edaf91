import numpy as np

from benchmarks.cases import Case
from benchmarks.forecasters import forecasts
from forecasting import SeriesSettings, dump_model, train
from forecasting.evaluation.synthetic import synthetic_history

SETTINGS = SeriesSettings("Europe/London", 30)
CASE = Case("town", "", SETTINGS, "2025-02-20", "2025-03-30", "2025-04-01", unscored=("2025-03-31T10:00",))


def test_every_test_interval_but_the_unscored_is_scored_from_the_right_moment():
    town = synthetic_history(SETTINGS, "2025-02-01", "2025-04-05")
    model = train(CASE.training(town), "regression")
    assert SETTINGS.clock.text(model.end) == "2025-03-30T00:00:00+00:00"
    morning = forecasts("regression", dump_model(model), CASE, town, "from 09:00", None)
    assert len(morning.scored) == 46 + 48 - 1
    assert {SETTINGS.clock.text(as_of)[5:16] for as_of in morning.as_of} == {"03-29T09:00", "03-30T09:00"}
    next_interval = forecasts("regression", dump_model(model), CASE, town, "next interval", 1)
    assert np.array_equal(next_interval.start, model.end + 5 * 1800 * np.arange(10))
