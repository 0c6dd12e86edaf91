"""Models that release 35fd86f trained on synthetic load, the questions put to them, and the answers that it gave.

Every file here is final. To ask something new, add a fixture; ``write_curves`` says how.
"""

import functools
import gzip
import json
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from forecasting import History, SeriesSettings, load_model
from forecasting.events import Event
from forecasting.history import Readings, WeatherIssue
from tests.forecasting.released.samples import curve_value

FOLDER = Path(__file__).parent / "v1" / "curves"
SETTINGS = {
    "city": SeriesSettings("America/New_York", temperature_unit="F", country="US"),
    "feeder": SeriesSettings("Europe/Berlin", 15, "kW", country="DE", subdivision="BY"),
}
WEATHER = ("temperature", "humidity", "wind_speed", "irradiance", "cloud_cover")
QUANTILES = (0.01, 0.1, 0.5, 0.75, 0.95)
TOLERANCE = 2e-4
"""As a share of the load."""
PROBABILITY_TOLERANCE = 2e-3

DAYS = {
    "city": {
        "spring clock change": "2024-03-10",
        "after the clock change": "2024-03-11",
        "term break": "2024-03-26",
        "match": "2024-04-18",
        "after a match": "2024-04-19",
        "after an outage": "2024-05-09",
        "eve of a holiday": "2024-07-03",
        "holiday": "2024-07-04",
        "bridge day": "2024-07-05",
        "a week after a holiday": "2024-07-11",
        "record heat": "2024-07-24",
        "local holiday": "2024-09-17",
        "after a local holiday": "2024-09-18",
        "autumn clock change": "2024-11-03",
        "record cold": "2024-12-11",
        "christmas eve": "2024-12-24",
        "christmas": "2024-12-25",
        "year end": "2024-12-27",
        "after new year": "2025-01-02",
    },
    "feeder": {
        "holiday": "2024-05-30",
        "bridge day": "2024-05-31",
        "match": "2024-06-13",
        "after an outage": "2024-06-20",
        "local holiday": "2024-07-16",
        "term break": "2024-08-06",
        "autumn clock change": "2024-10-27",
    },
}
"""The days that are forecast from their midnight. All come after the training."""
ISSUES = {"city": "2024-07-03T09:00", "feeder": "2024-06-12T09:00"}
"""A morning with a stored weather forecast, and one from each day of the five weeks before."""
NO_ISSUE = "2024-10-15T09:00"
"""A morning that no weather forecast covers."""


@dataclass(frozen=True)
class Fixture:
    method: str
    series: str
    start: str | None
    end: str
    """Of the training."""
    params: dict = field(default_factory=dict)
    days: tuple[str, ...] | None = None
    """The names in ``DAYS`` that it forecasts, if not all."""


_FEW = ("holiday", "bridge day", "match", "local holiday", "autumn clock change")
_PAPERS = ("gmdh", "ann", "tree", "local-ann", "two-step", "neuro-fuzzy")
_WEEKLY = ("decomposition", "least-squares", "rbf-grnn", "hierarchical")
FIXTURES = {
    "auto-long": Fixture("auto", "city", None, "2024-03-01"),
    "regression-long": Fixture("regression", "city", None, "2024-03-01"),
    "auto-short": Fixture("auto", "feeder", None, "2024-05-25"),
    "regression-short": Fixture("regression", "feeder", None, "2024-05-25"),
    "regression-no-weather": Fixture("regression", "city", "2023-09-01", "2024-03-01", {"weather": "none"}, _FEW),
    **{method: Fixture(method, "city", None, "2024-03-01", days=_FEW) for method in _PAPERS + _WEEKLY},
}


@functools.cache
def synthetic_series(name):
    """A stored history. Its values are kept as whole tenths, which take less room."""
    with np.load(FOLDER / f"synthetic-{name}.npz") as file:
        stored = dict(file)
    issues = []
    for row, (issued_at, starts) in enumerate(zip(stored["issued_at"].tolist(), stored["issue_starts"], strict=True)):
        seconds = np.full(len(starts), 3600)
        readings = {each: Readings(starts, seconds, stored[f"issue_{each}"][row] / 10) for each in WEATHER}
        issues.append(WeatherIssue(issued_at, readings))
    events = tuple(Event(**event) for event in json.loads(str(stored["events"])))
    weather = {each: stored[each] / 10 for each in WEATHER}
    return History(SETTINGS[name], int(stored["start"]), stored["load"] / 10, weather, tuple(issues), events)


def released_model(name):
    return load_model(gzip.decompress((FOLDER / f"{name}.joblib.gz").read_bytes()))


def pinned_answers(name):
    """By scenario, question and field."""
    return json.loads(gzip.decompress((FOLDER / f"{name}.json.gz").read_bytes()))


def questions(fixture, products):
    """By scenario and by name, the arguments of ``Model.forecast``. A scenario with no question is left out."""
    days = {name: day for name, day in DAYS[fixture.series].items() if name in (fixture.days or (name,))}
    issue, match = ISSUES[fixture.series], days["match"]
    threshold = {"threshold": 1500.0}

    def measured(product, as_of, **options):
        return {"product": product, "as_of": as_of, "weather": "observed", **options}

    def morning(as_of):
        return {
            "next-hour": {"product": "next-hour", "as_of": as_of},
            "next-day": {"product": "next-day", "as_of": as_of},
            "four days": {"product": "curve", "as_of": as_of, "hours": 96},
        }

    def totals(as_of):
        return {
            "peak": {"product": "peak", "as_of": as_of, **threshold},
            "energy": {"product": "energy", "as_of": as_of},
        }

    scenarios = {
        "measured weather": {
            **{name: measured("next-day", day) for name, day in days.items()},
            "next-hour on a holiday": measured("next-hour", f"{days['holiday']}T08:00"),
            "next-hour in a match": measured("next-hour", f"{match}T19:00"),
            "four days": measured("curve", issue, hours=96),
        },
        "weather forecast": morning(issue),
        "estimated weather": morning(NO_ISSUE),
        "peak and energy": {
            **{f"peak, {name}": measured("peak", day, **threshold) for name, day in days.items()},
            **{f"energy, {name}": measured("energy", day) for name, day in days.items()},
        },
        "peak and energy on a weather forecast": totals(issue),
        "weekly": {
            "summer": measured("weekly", issue, weeks=4),
            "year end": {"product": "weekly", "as_of": "2024-11-20", "weeks": 8},
        },
    }
    if fixture.method in ("auto", "regression"):
        scenarios["contributions"] = {
            "holiday": measured("next-day", days["holiday"], explain=True),
            "match": measured("next-day", match, explain=True),
            "from the morning before": measured("next-day", issue, explain=True),
        }
    served = {
        scenario: {name: question for name, question in asked.items() if question["product"] in products}
        for scenario, asked in scenarios.items()
    }
    return {scenario: asked for scenario, asked in served.items() if asked}


def answer(model, history, question):
    """A forecast as lists with an entry for each point, by field."""
    is_total = question["product"] in ("peak", "energy")
    forecast = model.forecast(history, **{"explain": is_total, **question}, quantiles=QUANTILES)
    points = forecast.points
    found = {
        "weather_source": forecast.weather_source,
        "start": [point.start.isoformat() for point in points],
        "value": [curve_value(point) for point in points],
        **{f"quantile {level}": [point.quantiles[level] for point in points] for level in QUANTILES},
    }
    if points[0].peak_time is not None:
        found["peak_time"] = points[0].peak_time.isoformat()
    if points[0].peak_hours is not None:
        found["probability of each hour"] = [hour.probability for hour in points[0].peak_hours]
    if points[0].exceedance_probability is not None:
        found["probability of exceedance"] = [points[0].exceedance_probability]
    if question.get("explain"):
        shares = [point.explanation.contributions for point in points]
        for driver in sorted(set().union(*shares)):
            found[f"contribution of {driver}"] = [share.get(driver, 0.0) for share in shares]
    return found


def todays_answers(name, scenarios=None):
    """In the form of ``pinned_answers``."""
    model, fixture = released_model(name), FIXTURES[name]
    history = synthetic_series(fixture.series)
    return {
        scenario: {label: answer(model, history, question) for label, question in asked.items()}
        for scenario, asked in questions(fixture, model.products).items()
        if scenarios is None or scenario in scenarios
    }


def today_and_pinned(name, scenarios=None):
    """Today's answers and the release's, for all of a fixture's scenarios or for those named. Nothing is cached."""
    pinned = {key: found for key, found in pinned_answers(name).items() if scenarios is None or key in scenarios}
    return todays_answers(name, scenarios), pinned


def differences(today, pinned):
    """A line for each pinned field that is missing today, or has moved beyond the tolerance."""
    lines = []
    for scenario, answers in pinned.items():
        for label, expected in answers.items():
            found = today.get(scenario, {}).get(label, {})
            changes = {key: _change(key, found.get(key), expected) for key in expected}
            lines += [f"{scenario}, {label}, {key}: {change}" for key, change in changes.items() if change]
    return lines


def _hour_of_day(time, answer):
    return (datetime.fromisoformat(time) - datetime.fromisoformat(answer["start"][0])) // timedelta(hours=1)


def _change(key, found, answer):
    expected = answer[key]
    if key == "peak_time" and found != expected:
        # The release could give a time outside the most likely hour. Only such a time may move, and only into it.
        likeliest = np.argmax(answer["probability of each hour"])
        was, now = (_hour_of_day(each, answer) for each in (expected, found))
        return None if was != likeliest == now else f"{found}, not {expected}"
    if key in ("weather_source", "start", "peak_time") or found is None or len(found) != len(expected):
        return None if found == expected else f"{found}, not {expected}"
    # A contribution may be near zero, so every load is judged against its point's value.
    allowed = PROBABILITY_TOLERANCE if key.startswith("probability") else TOLERANCE * np.abs(answer["value"])
    excess = np.abs(np.subtract(found, expected)) / allowed
    worst = int(excess.argmax())
    return None if excess[worst] <= 1 else f"{found[worst]:.4f}, not {expected[worst]:.4f}, at index {worst}"
