"""Open-Meteo and MET Norway on loopback, as their documentation describes them. The weather is synthetic."""

import contextlib
import gzip
import json
import math
import threading
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import formatdate, parsedate_to_datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

HOUR, DAY = 3600, 86400
MET_PATH = "/weatherapi/locationforecast/2.0/compact"
FORECAST_BIAS = 0.5
"""Forecasts are this much warmer than the archive, so that a test can tell them apart."""


def temperature(time):
    return round(8 + 6 * math.sin(2 * math.pi * (time % DAY / DAY - 0.625)) + 5 * math.sin(time / DAY / 1.3), 1)


def irradiance(start):
    """The mean of the hour from ``start``."""
    return float(max(0, 500 - 100 * abs(start % DAY // HOUR - 17)))


@dataclass
class Answer:
    status: int = 200
    body: object = b""
    """Bytes, or else JSON."""
    headers: dict = field(default_factory=dict)
    stall: bool = False
    """Sends half of the body, and then nothing."""


@dataclass
class Request:
    path: str
    query: dict
    headers: dict


def refusal(status, reason, **headers):
    return Answer(status, {"error": True, "reason": reason}, headers)


class WeatherMock:
    def __init__(self, clock):
        self.clock, self.requests, self.url = clock, [], ""
        self.key = None
        self.tamper = lambda request, answer: answer
        self.closing = threading.Event()

    def variables(self, **more):
        urls = {"CLEARLOAD_OPEN_METEO_URL": self.url, "CLEARLOAD_MET_NORWAY_URL": self.url}
        return {**urls, "CLEARLOAD_WEATHER_CONTACT": "control@grid.example", **more}

    def paths(self):
        return [request.path for request in self.requests]

    def answer(self, request):
        self.requests.append(request)
        if request.path == MET_PATH:
            return self.tamper(request, self._met_norway(request))
        known = request.path.endswith(("/v1/forecast", "/v1/archive"))
        return self.tamper(request, self._open_meteo(request) if known else refusal(404, "Not Found"))

    def _open_meteo(self, request):
        query, today = request.query, int(self.clock()) // DAY * DAY
        if self.key and query.get("apikey") != self.key:
            return refusal(400, "The supplied API key is invalid.")
        if "start_date" in query:
            first, last = (
                int(datetime.fromisoformat(f"{query[n]}T00Z").timestamp()) for n in ("start_date", "end_date")
            )
            if last > today:
                return refusal(400, "Parameter 'end_date' is out of allowed range")
            times, bias = range(first, last + DAY, HOUR), 0
        else:
            back, ahead = int(query.get("past_days", 0)), int(query.get("forecast_days", 7))
            times, bias = range(today - back * DAY, today + ahead * DAY, HOUR), FORECAST_BIAS
        in_ms, unix = query.get("wind_speed_unit") == "ms", query.get("timeformat") == "unixtime"
        columns = {
            "temperature_2m": ("°C", lambda time: round(temperature(time) + bias, 1)),
            "relative_humidity_2m": ("%", lambda time: round(70 - temperature(time))),
            "wind_speed_10m": ("m/s" if in_ms else "km/h", lambda time: (3 + time // HOUR % 3) * (1 if in_ms else 3.6)),
            "shortwave_radiation": ("W/m²", lambda time: irradiance(time - HOUR)),
            "cloud_cover": ("%", lambda time: time // HOUR * 7 % 101),
        }
        hourly = {"time": [time if unix else _iso(time)[:16] for time in times]}
        units = {"time": "unixtime" if unix else "iso8601"}
        for name in query["hourly"].split(","):
            units[name], hourly[name] = columns[name][0], list(map(columns[name][1], times))
        place = {name: round(float(query[name]), 1) for name in ("latitude", "longitude")}
        return Answer(
            200, {**place, "utc_offset_seconds": 0, "timezone": "GMT", "hourly_units": units, "hourly": hourly}
        )

    def _met_norway(self, request):
        now, agent = int(self.clock()), request.headers.get("User-Agent", "")
        if "@" not in agent or any(len(request.query[name].partition(".")[2]) > 4 for name in ("lat", "lon")):
            return Answer(403, b"<html>Forbidden</html>")
        updated = now // (6 * HOUR) * 6 * HOUR
        headers = {"Expires": formatdate(now + 1800, usegmt=True), "Last-Modified": formatdate(updated, usegmt=True)}
        since = request.headers.get("If-Modified-Since")
        if since and parsedate_to_datetime(since).timestamp() >= updated:
            return Answer(304, b"", headers)
        first = now // HOUR * HOUR
        times = [*range(first, updated + 60 * HOUR, HOUR), *range(updated + 60 * HOUR, updated + 9 * DAY, 6 * HOUR)]
        units = {
            "air_temperature": "celsius",
            "relative_humidity": "%",
            "wind_speed": "m/s",
            "cloud_area_fraction": "%",
        }
        steps = []
        for time in times:
            details = dict(zip(units, (round(temperature(time) + FORECAST_BIAS, 1), 81.3, 3.8, 69.5), strict=True))
            steps.append({"time": _iso(time), "data": {"instant": {"details": details}}})
        properties = {"meta": {"updated_at": _iso(updated), "units": units}, "timeseries": steps}
        return Answer(200, {"type": "Feature", "properties": properties}, headers)


def _iso(time):
    return f"{datetime.fromtimestamp(time, UTC):%Y-%m-%dT%H:%M:%SZ}"


@contextlib.contextmanager
def weather_mock(clock):
    mock = WeatherMock(clock)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            url = urlsplit(self.path)
            answer = mock.answer(Request(url.path, dict(parse_qsl(url.query)), dict(self.headers)))
            body = answer.body if isinstance(answer.body, bytes) else json.dumps(answer.body).encode()
            headers = {"Date": formatdate(clock(), usegmt=True), "Content-Type": "application/json"}
            if body and "gzip" in self.headers.get("Accept-Encoding", "") and "Content-Encoding" not in answer.headers:
                body, headers["Content-Encoding"] = gzip.compress(body, 1), "gzip"
            with contextlib.suppress(ConnectionError):
                self.send_response_only(answer.status)
                for name, value in {**headers, "Content-Length": len(body), **answer.headers}.items():
                    self.send_header(name, str(value))
                self.end_headers()
                self.wfile.write(body[: len(body) // 2] if answer.stall else body)
            if answer.stall:
                mock.closing.wait(60)

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        mock.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield mock
        finally:
            mock.closing.set()
            server.shutdown()
