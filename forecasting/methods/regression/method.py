"""The method ``regression``: the base regression on its own."""

from forecasting.core.progress import Progress
from forecasting.features.days import Days
from forecasting.features.days_off import DaysOff
from forecasting.methods.regression.base import BaseRegression
from forecasting.methods.regression.training import TrainingSet, fit_base_regression
from forecasting.methods.spec import Method, Parameter, Params
from forecasting.pipeline.curve import CURVE_PRODUCTS, CurveForecaster


def prepared_days(days: Days, params: Params) -> Days:
    """With the weather that the parameters allow, and with the days off that the load shows."""
    days = days.with_days_off(DaysOff.fit(days.target, days.calendar), len(days))
    weather = [name for name in days.variables if name not in days.settings.inputs]
    unwanted = [name for name in weather if params["weather"] not in ("all", name)]
    return days.without(dict.fromkeys(unwanted, f"The parameter weather is {params['weather']}."))


def train(days: Days, params: Params, progress: Progress) -> CurveForecaster[BaseRegression, None]:
    days = prepared_days(days, params)
    training = TrainingSet.of(days, params)
    progress(0.2)
    regression, by_fold = fit_base_regression(training)
    held_out = training.context.to_load(training.held_out(by_fold))
    progress(0.7)
    return CurveForecaster[BaseRegression, None].fit(days, regression, days.spread(held_out))


PARAMETERS = (
    Parameter("half_life_years", 4.0, "The age at which a day counts half as much.", minimum=0.25, maximum=100),
    Parameter(
        "weather",
        "all",
        "The weather to learn from. Of that, training leaves out what the stored weather forecasts lack.",
        choices=("all", "temperature", "none"),
    ),
)

METHOD = Method(
    name="regression",
    summary="A ridge regression for each interval of the day, on recent load, weather and the calendar.",
    source="Clearload's own design",
    products=CURVE_PRODUCTS,
    min_days=28,
    train=train,
    forecaster=CurveForecaster[BaseRegression, None],
    parameters=PARAMETERS,
)
