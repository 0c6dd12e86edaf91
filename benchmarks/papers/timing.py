"""How long each method takes to train on five hourly years, and to make its slowest forecast."""

from collections.abc import Iterator
from time import perf_counter

from benchmarks.papers.bench import Bench
from forecasting import METHODS, Model, train
from forecasting.history import History
from forecasting.request import MAX_HOURS, MAX_WEEKS, Options

TRAINING_LIMIT = 30.0
FORECAST_LIMIT = 1.0
_LONGEST: dict[str, Options] = {"curve": {"hours": MAX_HOURS}, "weekly": {"weeks": MAX_WEEKS}}


def timing_table(bench: Bench) -> Iterator[str]:
    history = bench.history("puget")
    yield f"| Method | Training (s) | Slowest forecast (s) | Within {TRAINING_LIMIT:g} s and {FORECAST_LIMIT:g} s |"
    yield "| --- | ---: | ---: | --- |"
    for method in METHODS:
        started = perf_counter()
        model = train(history.between("1985-01-01", "1990-01-01"), method)
        training = perf_counter() - started
        forecast = max(_forecast_seconds(model, history, product) for product in model.products)
        within = training <= TRAINING_LIMIT and forecast <= FORECAST_LIMIT
        yield f"| `{method}` | {training:.2f} | {forecast:.3f} | {'yes' if within else 'no'} |"


def _forecast_seconds(model: Model, history: History, product: str) -> float:
    """Issued in mid-morning, with estimated weather and explanations, which is the most work."""
    options: Options = {"explain": True, **_LONGEST.get(product, {})}
    started = perf_counter()
    model.forecast(history, product, as_of="1990-03-02T09:00", **options)
    return perf_counter() - started
