"""The service in this process, on a clock that the test moves."""

import functools
import threading
from datetime import datetime

from flask.testing import FlaskClient
from werkzeug.test import TestResponse

from forecasting.evaluation.synthetic import synthetic_history
from forecasting.series import SeriesSettings
from service.app import create_app
from service.jobs.runner import run_next

SETTINGS = {"timezone": "America/New_York", "country": "US"}
START = "2025-01-06"
NOW = "2025-03-05T09:00:00-05:00"
"""A Wednesday. The clocks go forward on the Sunday after."""


class FakeClock:
    def __init__(self, moment=NOW):
        self.set(moment)

    def __call__(self):
        return self.seconds

    def set(self, moment):
        self.seconds = datetime.fromisoformat(moment).timestamp()

    def advance(self, seconds=0, *, minutes=0, hours=0, days=0):
        self.seconds += seconds + 60 * minutes + 3600 * hours + 86400 * days


@functools.cache
def town_csv(start=START, end=NOW, columns=("load", "temperature"), seed=0, **settings):
    """A part of one synthetic town, so that parts with the same seed and settings join up."""
    series = SeriesSettings(**{**SETTINGS, **settings})
    origin = min(START, start)
    town = synthetic_history(series, origin, end, seed).between(start, end)
    values = [town.values(name, town.start, town.end).tolist() for name in columns]
    rows = zip(map(series.clock.text, town.times), *values, strict=True)
    return "".join(",".join(map(str, row)) + "\n" for row in [("timestamp", *columns), *rows])


def in_fahrenheit(table):
    """A table of times and temperatures in °C."""
    header, *rows = (line.split(",") for line in table.splitlines())
    return "\n".join([",".join(header), *(f"{time},{float(value) * 1.8 + 32}" for time, value in rows)])


class Reply(TestResponse):
    def ok(self, status=None):
        """The JSON of a success."""
        assert self.status_code == status if status else self.status_code < 300, (self.status_code, self.text[:1000])
        return self.json

    def problem(self, status, code=None):
        """The detail of a refusal."""
        assert self.status_code == status, (self.status_code, self.text[:1000])
        assert self.mimetype == "application/problem+json"
        assert self.json["code"] == (code or self.json["code"]), self.json
        return self.json["detail"]


class Client(FlaskClient):
    """Flask's test client. ``query_string=`` and ``json=`` work as ever, and replies have ``ok`` and ``problem``."""

    def __init__(self, context, key=None, app=None):
        super().__init__(app or create_app(context), Reply, use_cookies=True)
        self.response_wrapper = Reply
        self.context = context
        if key:
            self.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {key}"

    def with_key(self, key):
        return Client(self.context, key, self.application)

    def create(self, series_id="north", **settings):
        """Returns the series' path."""
        path = f"/v1/series/{series_id}"
        self.put(path, json={**SETTINGS, **settings}).ok()
        return path

    def create_station(self, station_id="albany", **settings):
        """Returns the station's path."""
        path = f"/v1/stations/{station_id}"
        self.put(path, json={"timezone": SETTINGS["timezone"], **settings}).ok()
        return path

    def upload(self, series, body, **query):
        return self.post(f"{series}/observations", data=body, query_string=query).ok()

    def forecast(self, series, product="next-day", **query):
        return self.get(f"{series}/forecasts/{product}", query_string=query).ok()

    def run_jobs(self):
        """Does what a worker would, until the queue is empty."""
        # On PostgreSQL, a look at an empty queue would listen for half a second.
        while self.context.queue.size():
            run_next(self.context, threading.Event())

    def finish(self, accepted):
        """Runs the job of a 202, and returns its result."""
        accepted.ok(202)
        self.run_jobs()
        job = self.get(accepted.location).ok()
        assert job["status"] == "succeeded", job
        return job["result"]

    def train(self, series, method="regression", **body):
        """Returns the model's id."""
        return self.finish(self.post(f"{series}/models", json={"method": method, **body}))["model_id"]

    def pages(self, path, name):
        """Every item of a list, by following ``next``."""
        items = []
        while path:
            page = self.get(path).ok()
            items, path = items + page[name], page["next"]
        return items
