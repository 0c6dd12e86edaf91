"""Step 1: all that a forecast takes from the past, before anything is predicted."""

from dataclasses import dataclass, replace

from forecasting.core.arrays import Floats
from forecasting.core.grid import Grid
from forecasting.errors import Notice
from forecasting.features.cleaned_days import recent_load
from forecasting.features.days import Days
from forecasting.history import History
from forecasting.pipeline.fitted import FittedPipeline
from forecasting.pipeline.learning import Learnt, learn
from forecasting.pipeline.predictors import CurvePredictor
from forecasting.request import Request
from forecasting.weather.outlook import Outlook, outlook


@dataclass(frozen=True)
class Prepared:
    grid: Grid
    days: Days
    """Cleaned load up to the origin, and the expected weather, on to the last day of the forecast."""
    today: int
    """The row of the forecast origin, which is the end of the last valid reading."""
    elapsed: int
    """The slots of that day before the origin."""
    weather: Outlook
    learnt: Learnt
    warnings: tuple[Notice, ...]
    readings: Floats
    """The valid reading of each real interval of the grid, as it was stored, or NaN."""


def prepare(
    fitted: FittedPipeline, predictor: CurvePredictor, history: History, request: Request, stale_days: int
) -> Prepared:
    rests = fitted.known_load.rests if fitted.known_load else ()
    recent = recent_load(history, request.as_of, request.end, stale_days, rests)
    today, elapsed = divmod(recent.origin, history.settings.clock.slots)
    weather = outlook(history, request, recent.grid, fitted.climate, fitted.sources, today)
    days = replace(recent.days, weather=weather.expected(), weather_known=weather.known(len(recent.days)))
    days, learnt = learn(fitted, predictor, days, today, elapsed)
    warnings = (*recent.warnings, *weather.warnings)
    return Prepared(recent.grid, days, today, elapsed, weather, learnt, warnings, recent.readings)
