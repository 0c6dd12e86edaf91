"""A month of the daily cycle with no one watching, and with all that can go wrong in one."""

import contextlib
from datetime import date, timedelta

import numpy as np
import pytest

from forecasting.series import SeriesSettings
from service.jobs.schedules import tick
from tests.service.cycle import codes, model_file, replica, values, widths
from tests.service.helpers import SETTINGS, town_csv

CLOCK = SeriesSettings(**SETTINGS).clock

# Days of March 2025. The clocks go forward on the 9th.
NO_WEATHER_FEED = (5, 6)
CORRUPT_AND_RESTARTED = 11
REPAIRED = 13
DOWN_ALL_MORNING = 14
DEAD_METER = range(17, 27)


def march(day, time="00:00"):
    return CLOCK.text(CLOCK.time(f"{date(2025, 3, 1) + timedelta(day - 1)}T{time}"))


@pytest.fixture
def month(settings, clock):
    """A client after the month, the series, and the model whose file went corrupt."""
    with contextlib.ExitStack() as stack:

        def restart():
            stack.close()
            return [stack.enter_context(replica(settings, clock)) for _ in range(2)]

        def pass_time(day, *times):
            for time in times:
                clock.set(march(day, time))
                for worker in workers:
                    tick(worker.context)
                    worker.run_jobs()

        clock.set(march(1))
        workers = restart()
        series = workers[0].create()
        workers[0].upload(series, town_csv(end=march(1)))
        workers[0].train(series, end="2025-02-25")
        workers[0].train(series)
        for body in ({"action": "issue", "cron": "0 9 * * *"}, {"action": "train", "cron": "30 2 * * SUN"}):
            method = {"method": "regression"} if body["action"] == "train" else {}
            workers[0].post(f"{series}/schedules", json=body | method).ok(201)

        for day in range(1, 32):
            pass_time(day, "01:59", "03:00", "08:55")
            if day not in DEAD_METER:
                since = DEAD_METER.start if day == DEAD_METER.stop else day
                workers[0].upload(series, town_csv(march(since - 1, "08:00"), march(day, "08:00")))
            if day not in NO_WEATHER_FEED:
                ahead = town_csv(march(day, "08:00"), march(day + 2), ("temperature",))
                workers[1].post(f"{series}/weather-forecasts", data=ahead).ok()
            if day == CORRUPT_AND_RESTARTED:
                corrupt = workers[0].get(series).ok()["active_models"]["next-day"]
                model_file(workers[0].context, corrupt).write_bytes(b"\0" * 100)
                workers = restart()
            if day == REPAIRED:
                workers[0].train(series)
            if day == DOWN_ALL_MORNING:
                workers = restart()
            else:
                pass_time(day, "09:00", "09:00:02")
            pass_time(day, "15:00", "23:59")
        yield workers[0], series, corrupt


@pytest.mark.both_databases
def test_every_day_of_a_troubled_month_has_exactly_one_correctly_labelled_forecast(month):
    client, series, corrupt = month
    issues = dict(enumerate(client.pages(f"{series}/issued-forecasts", "issued_forecasts")[::-1], 1))
    assert [issue["as_of"] for issue in issues.values()] == [march(day, "09:00") for day in range(1, 32)]

    for day, issue in issues.items():
        assert client.get(f"{series}/issued-forecasts/latest?date={march(day + 1)[:10]}").ok() == issue
        assert (issue["points"][0]["start"], issue["points"][-1]["end"]) == (march(day + 1), march(day + 2))
        assert len(issue["points"]) == (23 if day == 8 else 24)
        assert issue["issued_at"] == march(day, "15:00" if day == DOWN_ALL_MORNING else "09:00")

        # The last reading ended at 08:00 on the day before the meter died, so it is over 7 days old on the 7th day.
        if day in DEAD_METER[6:]:
            fallback, weather = {"source": "similar-day", "reason": "stale_load"}, "none"
        elif CORRUPT_AND_RESTARTED <= day < REPAIRED:
            fallback, weather = {"source": "previous-model", "reason": "damaged_artifact"}, "forecast"
        else:
            fallback, weather = None, "estimated" if day in NO_WEATHER_FEED else "forecast"
        assert (day, issue["fallback"], issue["weather_source"]) == (day, fallback, weather)
        assert ("fallback" in codes(issue)) == bool(fallback), day
        assert ("stale_load" in codes(issue)) == (day in DEAD_METER), day
        assert ("weather_estimated" in codes(issue)) == (weather == "estimated"), day
        assert (issue["model"]["id"] is None) == (weather == "none"), day
        assert issue["model"]["id"] != corrupt or day < CORRUPT_AND_RESTARTED

        truth = [float(line.split(",")[1]) for line in town_csv(march(day + 1), march(day + 2)).splitlines()[1:]]
        assert np.mean(np.abs(np.divide(values(issue), truth) - 1)) < (0.06 if weather == "forecast" else 0.2), day

    def width(*days):
        return np.mean([np.mean(widths(issues[day])) for day in days])

    assert width(2, 3, 4) < width(*NO_WEATHER_FEED)
    assert width(10, 13) < width(11, 12) < width(*DEAD_METER[6:])

    training = next(each for each in client.pages(f"{series}/schedules", "schedules") if each["action"] == "train")
    runs = client.pages(f"{series}/schedules/{training['id']}/runs", "runs")[::-1]
    assert [run["due_at"] for run in runs] == [march(day, "03:00" if day == 9 else "02:30") for day in range(2, 31, 7)]
    assert all(run["status"] == "succeeded" and run["result"]["comparisons"] for run in runs)
