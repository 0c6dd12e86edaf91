"""The providers' clients, against the mock."""

import logging
import traceback

import numpy as np
import pytest

from service.errors import CannotStart
from service.providers import registry, transport
from service.providers.provider import Place, ProviderError
from service.providers.registry import provider_named
from service.settings import Settings
from tests.service.providers.mock import (
    DAY,
    FORECAST_BIAS,
    HOUR,
    Answer,
    irradiance,
    refusal,
    temperature,
    weather_mock,
)

PLACE = Place(42.748312, -73.801449)
KEY = "paid/key+1234"


def provider(mock, name="open-meteo", **variables):
    return provider_named(name, Settings.from_environment(mock.variables(**variables)))


def forecast(mock, name="open-meteo", last_modified=None, **variables):
    return provider(mock, name, **variables).forecast(PLACE, int(mock.clock()), last_modified)


def failure(mock, name="open-meteo", **variables):
    with pytest.raises(ProviderError) as caught:
        forecast(mock, name, **variables)
    return caught.value


def editing(mock, edit):
    def tamper(request, answer):
        edit(answer.body)
        return answer

    mock.tamper = tamper


def test_open_meteo_is_read_in_the_right_units_and_hours(mock):
    run = forecast(mock).readings
    assert run["temperature"].values == pytest.approx(
        [temperature(t) + FORECAST_BIAS for t in run["temperature"].starts]
    )
    assert run["irradiance"].values.tolist() == [irradiance(start) for start in run["irradiance"].starts]
    assert set(run["wind_speed"].values) == {3, 4, 5}
    assert mock.requests[0].headers["User-Agent"].endswith("(control@grid.example)")


def test_history_ends_yesterday_and_its_parts_join_up(mock, clock):
    client, now = provider(mock), int(clock())
    parts = [client.history(PLACE, *period).readings for period in client.history_periods(now - 400 * DAY, now)]
    for name in ("temperature", "irradiance"):
        starts = np.concatenate([part[name].starts for part in parts])
        assert set(np.diff(starts)) == {HOUR} and starts[-1] + HOUR <= now // DAY * DAY
    assert len(parts) == 2


def test_nulls_are_left_out_and_an_empty_variable_is_reported(mock):
    def edit(body):
        body["hourly"]["temperature_2m"][:2] = None, 999
        body["hourly"]["cloud_cover"] = [None] * 264

    editing(mock, edit)
    found = forecast(mock)
    assert len(found.readings["temperature"]) == 262 and "cloud_cover" not in found.readings
    assert [each.detail for each in found.warnings] == ["Open-Meteo forecasts no cloud cover here."]


@pytest.mark.parametrize(
    "edit",
    [
        lambda body: body.pop("hourly"),
        lambda body: body.update(hourly=3),
        lambda body: body["hourly"].pop("cloud_cover"),
        lambda body: body["hourly"]["temperature_2m"].pop(),
        lambda body: body["hourly"]["time"].reverse(),
        lambda body: body["hourly"].update(time=["2025-03-05T00:00"] * 264),
        lambda body: body["hourly"].update(time=[time - 30 * DAY for time in body["hourly"]["time"]]),
        lambda body: body["hourly"].update(temperature_2m=[None] * 264),
        lambda body: body["hourly"].update(temperature_2m=["3.1"] * 264),
        lambda body: body["hourly"].update(temperature_2m=[281.5] * 264),
        lambda body: body["hourly"].update(cloud_cover=[float("nan"), 10**400] * 132),
        lambda body: body["hourly_units"].update(wind_speed_10m="km/h"),
    ],
)
def test_a_partial_or_wrong_reply_of_open_meteo_is_refused(mock, edit):
    editing(mock, edit)
    assert failure(mock).code == "provider_bad_reply"


@pytest.mark.parametrize(
    "edit",
    [
        lambda body: body["properties"].pop("timeseries"),
        lambda body: body["properties"].update(timeseries=[]),
        lambda body: body["properties"].update(timeseries=body["properties"]["timeseries"][:5]),
        lambda body: body["properties"]["timeseries"][3].update(time="2025-03-05T17:00:00"),
        lambda body: body["properties"]["timeseries"][3].update(data=None),
        lambda body: body["properties"]["meta"]["units"].update(air_temperature="fahrenheit"),
    ],
)
def test_a_partial_or_wrong_reply_of_met_norway_is_refused(mock, edit):
    editing(mock, edit)
    assert failure(mock, "met-norway").code == "provider_bad_reply"


@pytest.mark.parametrize(
    ("answer", "code", "wait"),
    [
        (refusal(429, "Minutely API request limit exceeded"), "provider_throttled", 60),
        (Answer(429, b"", {"Retry-After": "120"}), "provider_throttled", 120),
        (Answer(503, b"", {"Retry-After": "Wed, 05 Mar 2025 14:10:00 GMT"}), "provider_unavailable", 600),
        (Answer(502, b"<html>"), "provider_unavailable", 0),
        (Answer(400, b"<html>"), "provider_refused", 0),
        (Answer(304), "provider_refused", 0),
        (Answer(200, b'{"hourly": {"time": [17'), "provider_bad_reply", 0),
        (Answer(200, b"[" * 100_000), "provider_bad_reply", 0),
        (Answer(200, []), "provider_bad_reply", 0),
        (Answer(200, b"plain", {"Content-Encoding": "gzip"}), "provider_bad_reply", 0),
        (Answer(200, b"{}", {"Content-Length": 500}), "provider_unavailable", 0),
        (
            Answer(301, b"", {"Location": "/v1/forecast?hourly=cloud_cover&latitude=1&longitude=1"}),
            "provider_bad_reply",
            0,
        ),
    ],
)
def test_failures_have_a_code_and_a_wait(mock, answer, code, wait):
    mock.tamper = lambda *_: answer
    error = failure(mock)
    assert (error.code, error.wait) == (code, wait)


@pytest.mark.parametrize("headers", [{}, {"Content-Encoding": "identity"}])
def test_an_oversized_reply_is_refused_packed_or_not(mock, headers):
    mock.tamper = lambda *_: Answer(200, b" " * (transport.MAX_REPLY_BYTES + 1), headers)
    assert "is over 8 MiB" in failure(mock).detail


@pytest.mark.parametrize(("limit", "seconds"), [("SILENCE_SECONDS", 0.2), ("DEADLINE_SECONDS", 0)])
def test_a_reply_that_stalls_times_out(mock, monkeypatch, limit, seconds):
    monkeypatch.setattr(transport, limit, seconds)
    mock.tamper = lambda _, answer: Answer(200, answer.body, stall=True)
    assert failure(mock).code == "provider_timeout"


def test_a_redirect_to_another_server_is_not_followed(mock, clock):
    with weather_mock(clock) as other:
        mock.tamper = lambda *_: Answer(302, b"", {"Location": f"{other.url}/v1/forecast"})
        assert (failure(mock).code, other.requests) == ("provider_refused", [])


def test_the_key_is_sent_and_never_shown(mock, caplog):
    caplog.set_level(logging.DEBUG)
    mock.key = KEY
    assert forecast(mock, CLEARLOAD_OPEN_METEO_KEY=KEY).readings
    mock.tamper = lambda *_: refusal(400, f"The supplied API key is invalid: {KEY}")
    shown = "".join(traceback.format_exception(failure(mock, CLEARLOAD_OPEN_METEO_KEY=KEY))) + caplog.text
    assert "apikey=[hidden]" in shown and "key is invalid" in shown and "1234" not in shown.replace(mock.url[-5:], "")


def test_a_key_selects_the_paid_addresses_and_a_test_has_no_public_one(mock, clock, monkeypatch):
    with pytest.raises(ProviderError, match="protocol"):
        provider_named("open-meteo", Settings()).forecast(PLACE, int(clock()))
    for name in ("paid forecast", "paid archive"):
        monkeypatch.setitem(registry.PUBLIC_URLS, name, f"{mock.url}/{name[5:]}")
    client, now = provider_named("open-meteo", Settings(open_meteo_key=KEY)), int(clock())
    client.forecast(PLACE, now)
    client.history(PLACE, *client.history_periods(now - DAY, now)[0])
    assert mock.paths() == ["/forecast/v1/forecast", "/archive/v1/archive"]


def test_met_norway_is_asked_as_its_terms_require(mock):
    first = forecast(mock, "met-norway")
    again = forecast(mock, "met-norway", first.last_modified)
    assert mock.requests[0].query == {"lat": "42.7483", "lon": "-73.8014"}
    assert (first.fresh_for, again.fresh_for, again.readings) == (1800, 1800, {})
    with pytest.raises(CannotStart, match="WEATHER_CONTACT"):
        Settings.from_environment({"CLEARLOAD_WEATHER_PROVIDERS": "met-norway"})


def test_a_203_is_used_with_a_warning(mock):
    mock.tamper = lambda _, answer: Answer(203, answer.body)
    found = forecast(mock, "met-norway")
    assert found.readings and [each.code for each in found.warnings] == ["provider_deprecated"]


def test_six_hourly_steps_keep_the_daily_peak(mock):
    run = forecast(mock, "met-norway").readings
    filled = run["temperature"]
    errors = filled.values - FORECAST_BIAS - [temperature(time) for time in filled.starts]
    assert set(np.diff(filled.starts)) == {HOUR}
    # A straight line would be 1.8 degrees low at the peak.
    assert np.abs(errors).max() < 0.4 and np.abs(errors[filled.starts % (6 * HOUR) == 0]).max() < 1e-9
    assert set(run["wind_speed"].seconds) == {HOUR, 6 * HOUR}
