"""A real service, whose workers fetch from the mock."""

import time

from tests.service.live import serving, wait_for
from tests.service.providers.mock import weather_mock

KEY = "an-open-meteo-key"


def test_a_new_station_is_fetched_once_and_the_key_is_in_no_log(tmp_path):
    station = {"timezone": "UTC", "latitude": 42.75, "longitude": -73.8, "provider": "open-meteo"}
    with weather_mock(time.time) as mock:
        mock.key = KEY
        variables = mock.variables(
            CLEARLOAD_WEATHER_PROVIDERS="open-meteo", CLEARLOAD_OPEN_METEO_KEY=KEY, CLEARLOAD_LOG_LEVEL="debug"
        )
        with serving(tmp_path, "--job-workers", "2", "--web-workers", "1", **variables) as server:
            server.ok("PUT", "/v1/stations/albany", station)
            wait_for(lambda: server.ok("GET", "/v1/stations/albany")["fetch"]["status"] in ("ok", "failed"))
            found = server.ok("GET", "/v1/stations/albany")
            assert found["fetch"]["error"] is None and found["newest_weather_forecast"]
            assert mock.paths() == ["/v1/forecast", *["/v1/archive"] * 3]
            assert KEY not in server.log
