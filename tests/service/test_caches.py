"""Whatever was asked before, the same data gives the same answer."""

import json
import random
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import datetime, timedelta
from urllib.parse import urlencode

from tests.service.helpers import town_csv
from tests.service.live import ROOT, environment

START = datetime.fromisoformat("2025-03-01T18:00:00-05:00")
STEPS = 24


class ControlRoom:
    """Feeds a series and its station at random."""

    def __init__(self, client, seed):
        self.client, self.random, self.now = client, random.Random(seed), START
        self.station, self.series = client.create_station(), client.create(stations=["albany"])
        self.feed(None)
        for back in range(14, -1, -1):
            self.run(START - timedelta(days=back))
        client.train(self.series, "auto", end=(START - timedelta(days=10)).isoformat())

    def feed(self, since):
        span = ("2025-01-06" if since is None else since.isoformat(), self.now.isoformat())
        for path, column in ((self.series, "load"), (self.station, "temperature")):
            self.client.upload(path, town_csv(*span, (column,)), interval_minutes=60)

    def reading(self):
        since, self.now = self.now, self.now + timedelta(hours=self.random.choice([1, 1, 3]))
        self.feed(since)

    def run(self, issued=None):
        issued, bias = issued or self.now - timedelta(days=self.random.choice([0, 0, 4])), self.random.gauss(1, 1)
        rows = town_csv(issued.isoformat(), (issued + timedelta(days=4)).isoformat(), ("temperature",)).split()[1:]
        body = [{"timestamp": row[:25], "temperature": float(row[26:]) + bias} for row in rows]
        query = {"issued_at": issued.isoformat()}
        self.client.post(f"{self.station}/weather-forecasts", json=body, query_string=query).ok()

    def correction(self):
        start = self.now - timedelta(hours=self.random.choice([1, 5, 30, 400]))
        path, column, change = self.random.choice([(self.series, "load", 25), (self.station, "temperature", 1.5)])
        time, value = town_csv(start.isoformat(), self.now.isoformat(), (column,)).split()[1].split(",")
        self.client.upload(path, f"timestamp,{column}\n{time},{float(value) + change}\n", interval_minutes=60)

    def holiday(self):
        day = (self.now - timedelta(days=self.random.randrange(-1, 6))).date()
        body = {"name": "Strike", "kind": "holiday", "start": str(day), "end": str(day + timedelta(days=1))}
        self.client.post(f"{self.series}/events", json=body).ok()

    def question(self):
        as_of = self.now + timedelta(seconds=self.random.choice([0, 0, 10, 40]))
        product = self.random.choice(["next-day", "peak", "energy", "next-hour"])
        return f"{self.series}/forecasts/{product}?{urlencode({'as_of': as_of.isoformat()})}"


def test_after_random_uploads_corrections_and_forecasts_a_cold_process_agrees(client, settings, tmp_path):
    room, asked, answers = ControlRoom(client, seed=0), [], []
    for step in range(STEPS):
        room.random.choices([room.reading, room.correction, room.run, room.holiday], [4, 4, 2, 1])[0]()
        client.get(room.question()).ok()
        path = room.question()
        answers.append(client.get(path).ok())
        asked.append([str(copied(settings.data_dir, tmp_path / str(step))), path])
    command = [sys.executable, "-m", "tests.service.cold"]
    cold = subprocess.run(command, input=json.dumps(asked), capture_output=True, text=True, cwd=ROOT, env=environment())
    assert cold.returncode == 0, cold.stderr
    assert all(answer["fallback"] is None and answer["weather_source"] == "forecast" for answer in answers)
    assert json.loads(cold.stdout) == answers


def copied(folder, target):
    shutil.copytree(folder, target, ignore=shutil.ignore_patterns("*.db*"))
    for path in folder.glob("*.db"):
        with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(target / path.name)) as copy:
            source.backup(copy)
    return target
