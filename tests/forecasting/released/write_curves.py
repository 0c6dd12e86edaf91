"""Writes the fixtures of ``curves``, from seeded synthetic data. It adds what is missing, and never rewrites a file.

Only commit 35fd86f288355942eb1a2a253175d8bba06fbd7e may run it, since the files stand for what that release wrote.
Check it out in a folder of its own, run ``make install-dev`` there, copy this folder over its namesake, and run

    .venv/bin/python -m tests.forecasting.released.write_curves

Then copy the new files of ``v1/curves`` back.
"""

import gzip
import json
from dataclasses import asdict

import holidays
import numpy as np
import pandas as pd
from scipy.signal import lfilter

from forecasting import dump_model, train
from forecasting.events import Event
from tests.forecasting.released.curves import (
    DAYS,
    FIXTURES,
    FOLDER,
    ISSUES,
    SETTINGS,
    WEATHER,
    synthetic_series,
    todays_answers,
)

PERIODS = {"city": ("2022-10-01", "2025-01-08"), "feeder": ("2024-03-04", "2024-10-30")}
LOCAL_HOLIDAYS = {
    "city": ("2022-10-18", "2023-04-12", "2023-09-19", "2024-09-17"),
    "feeder": ("2024-04-23", "2024-07-16"),
}
BREAKS = {
    "city": ("2022-10-24", "2023-03-27", "2023-08-07", "2023-10-23", "2024-03-25", "2024-10-21"),
    "feeder": ("2024-04-08", "2024-08-05"),
}
OUTAGES = {"city": ("2023-06-07", "2024-05-08"), "feeder": ("2024-04-17", "2024-06-19")}
EFFECTS = {"Match": 1.09, "Term break": 0.94, "Founders' Day": 1.0, "Storm": 0.4}
"""The factor on the load. That of the local holiday comes from its being a day off."""
ISSUE_ERRORS = {"temperature": 1.3, "humidity": 6, "wind_speed": 0.9, "irradiance": 40, "cloud_cover": 12}
LIMITS = {"temperature": (-99, 199), "humidity": (5, 100), "wind_speed": (0, 40), "cloud_cover": (0, 100)}


def seconds(name, local_time):
    return int(pd.Timestamp(local_time).tz_localize(SETTINGS[name].timezone).timestamp())


def events_of(name):
    def event(title, day, first_hour, hours, kind="event"):
        start = pd.Timestamp(day) + pd.Timedelta(hours=first_hour)
        return Event(title, seconds(name, start), seconds(name, start + pd.Timedelta(hours=hours)), kind)

    # Every nine days, so that matches fall on each day of the week.
    matches = pd.Timestamp(DAYS[name]["match"]) + pd.to_timedelta(9 * np.arange(-70, 30), "D")
    first, last = map(pd.Timestamp, PERIODS[name])
    return [
        *(event("Match", day, 17.5, 4) for day in matches if first <= day < last),
        *(event("Term break", day, 0, 5 * 24) for day in BREAKS[name]),
        *(event("Founders' Day", day, 0, 24, "holiday") for day in LOCAL_HOLIDAYS[name]),
        *(event("Storm", day, 13, 6, "outage") for day in OUTAGES[name]),
    ]


def smoothed(values, steps):
    keep = np.exp(-1 / steps)
    return values[0] + lfilter([1 - keep], [1, -keep], values - values[0])


def wander(random, count, steps):
    """A first-order autoregression with a standard deviation of 1."""
    keep = np.exp(-1 / steps)
    return lfilter([np.sqrt(1 - keep**2)], [1, -keep], random.standard_normal(count))


def weather_of(name, local, per_hour, random):
    """With the temperature in Celsius."""

    def noise(hours):
        return wander(random, len(local), hours * per_hour)

    hours = (local.hour + local.minute / 60).to_numpy()
    summer, afternoon = (
        -np.cos(2 * np.pi * (local.day_of_year.to_numpy() - 20) / 365.25),
        np.cos((hours - 15) * np.pi / 12),
    )
    cloud = 100 / (1 + np.exp(-1.2 * noise(20)))
    celsius = 12 + 11 * summer + (5.5 - 0.03 * cloud) * afternoon + 3 * noise(60) + 0.4 * noise(3)
    for record, degrees in (("record heat", 10), ("record cold", -14)):
        if day := DAYS[name].get(record):
            days_away = (local - pd.Timestamp(f"{day}T12:00")).total_seconds().to_numpy() / 86400
            celsius += degrees * np.exp(-0.5 * (days_away / 1.5) ** 2)
    sun = np.maximum(np.cos((hours - 12.5) * np.pi / 12) + 0.3 * summer, 0)
    return {
        "temperature": celsius,
        "humidity": np.clip(62 - 10 * afternoon + 11 * noise(30), 10, 99),
        "wind_speed": 4 * np.exp(0.4 * noise(14) + 0.12 * afternoon),
        "irradiance": 700 * sun * (1 - 0.006 * cloud) * np.exp(0.1 * noise(5)),
        "cloud_cover": cloud,
    }


def load_of(name, times, local, weather, events, per_hour, random):
    settings, hours = SETTINGS[name], (local.hour + local.minute / 60).to_numpy()

    def bump(centre, width):
        return np.exp(-0.5 * ((hours - centre) / width) ** 2)

    public = holidays.country_holidays(settings.country, settings.subdivision, years=set(local.year))
    free = pd.to_datetime([*map(str, public), *LOCAL_HOLIDAYS[name]])

    def off(days_on):
        days = local.normalize() + pd.Timedelta(days=days_on)
        return days.isin(free) | (days.day_of_week >= 5)

    year_end = ((local.month == 12) & (local.day >= 24)) | ((local.month == 1) & (local.day <= 2))
    christmas = (local.month == 12) & (local.day == 25)
    eve = (local.normalize() + pd.Timedelta(days=1)).isin(free)
    work = np.select(
        [christmas, off(0) & (local.day_of_week == 5), off(0), off(-1) & off(1), year_end, eve, local.day_of_week == 4],
        [0.1, 0.45, 0.3, 0.65, 0.7, 0.88, 0.94],
        1.0,
    )
    shape = 0.7 + 0.22 * bump(19, 2.3) + work * (0.17 * bump(8, 1.6) + 0.27 * bump(13.5, 3.6))
    felt = smoothed(weather["temperature"], 5 * per_hour)
    cold, heat = np.maximum(13 - felt, 0), np.maximum(felt - 20, 0)
    comfort = 1 + (0.011 + 0.0005 * weather["wind_speed"]) * cold + (0.012 + 0.0002 * weather["humidity"]) * heat
    comfort += 0.0008 * (weather["humidity"] - 60) + 0.0005 * weather["cloud_cover"] * bump(13, 4)
    load = 1000 * shape * comfort * 1.02 ** ((times - times[0]) / 86400 / 365.25)
    load -= 0.11 * weather["irradiance"] + 9 * np.maximum(weather["wind_speed"] - 4, 0)
    for event in events:
        load[(event.start <= times) & (times < event.end)] *= EFFECTS[event.name]
    noise = 0.011 * wander(random, len(times), 18 * per_hour) + 0.005 * wander(random, len(times), 0.7 * per_hour)
    # Heat, cold and wind make the load less regular, so that the width of the band depends on them.
    return load * np.exp(noise * (0.5 + 0.1 * heat + 0.04 * cold + 0.06 * weather["wind_speed"]))


def issues_of(name, times, weather, random):
    """An hourly forecast of six days, issued at 06:00 each day: the weather to come, with errors that grow."""
    last = seconds(name, ISSUES[name]) - 3 * 3600
    issued_at = last - 86400 * np.arange(35, -1, -1)
    starts = issued_at[:, None] + 3600 * np.arange(144)
    found = {"issued_at": issued_at, "issue_starts": starts}
    for variable in WEATHER:
        truth = weather[variable][np.searchsorted(times, starts)]
        errors = (
            np.array([wander(random, 144, 10) for _ in issued_at]) * ISSUE_ERRORS[variable] * np.linspace(1, 2, 144)
        )
        errors *= np.minimum(truth / 200, 1) if variable == "irradiance" else 1
        found[f"issue_{variable}"] = tenths(np.clip(truth + errors, *LIMITS.get(variable, (0, 1200))))
    return found


def tenths(values):
    return np.round(10 * values).astype(np.int32)


def write_series(name, path, seed):
    settings, random = SETTINGS[name], np.random.default_rng(seed)
    per_hour = 60 // settings.resolution_minutes
    times = np.arange(*(seconds(name, day) for day in PERIODS[name]), 3600 // per_hour)
    local = pd.to_datetime(times, unit="s", utc=True).tz_convert(settings.timezone).tz_localize(None)
    weather, events = weather_of(name, local, per_hour, random), events_of(name)
    load = load_of(name, times, local, weather, events, per_hour, random)
    if settings.temperature_unit == "F":
        weather["temperature"] = 1.8 * weather["temperature"] + 32
    np.savez_compressed(
        path,
        note="Synthetic. None of it was ever measured.",
        start=times[0],
        load=tenths(load),
        events=json.dumps([asdict(event) for event in events]),
        **{variable: tenths(values) for variable, values in weather.items()},
        **issues_of(name, times, weather, random),
    )


def write_fixture(name, path):
    fixture = FIXTURES[name]
    model = train(synthetic_series(fixture.series).between(fixture.start, fixture.end), fixture.method, fixture.params)
    path.write_bytes(gzip.compress(dump_model(model), mtime=0))
    rounded = json.loads(json.dumps(todays_answers(name)), parse_float=lambda text: round(float(text), 4))
    path.with_name(f"{name}.json.gz").write_bytes(gzip.compress(json.dumps(rounded).encode(), mtime=0))


def main():
    FOLDER.mkdir(exist_ok=True)
    for seed, name in enumerate(SETTINGS):
        if not (path := FOLDER / f"synthetic-{name}.npz").exists():
            write_series(name, path, seed)
            print(f"Wrote {path}")
    for name in FIXTURES:
        if not (path := FOLDER / f"{name}.joblib.gz").exists():
            write_fixture(name, path)
            print(f"Wrote {path}")


if __name__ == "__main__":
    main()
