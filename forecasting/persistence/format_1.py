"""Upgrades the content of a model file from format 1 to format 2.

Format 1 did not name its feature blocks, and some of its fields had other names. The lists here say which blocks that
release built, so they never change.
"""

from typing import Any

import numpy as np

Content = dict[str, Any]
_OWN_WEATHER: Content = {"stations": {}, "corrections": {}, "left_out": {}}
"""That release had no stations, and took weather forecasts as they came."""


def upgrade(content: Content) -> Content:
    forecaster = _forecaster(content["forecaster"], content["method"])
    return {**content, "version": 2, "forecaster": forecaster, "calendar": _calendar(forecaster, content["method"])}


def _calendar(forecaster: Content, method: str) -> Content:
    """Only the base regression knew holidays by name, and it listed those from events among them."""
    if method not in ("auto", "regression"):
        return {"rules": "public_holidays", "names": []}
    daily = forecaster.get("daily", forecaster)
    names = daily["predictor"].get("regression", daily["predictor"])["preprocessing"]["holidays"]
    return {"rules": "public_holidays", "names": [name for name in names if name not in daily["pipeline"]["events"]]}


def _forecaster(stored: Content, method: str) -> Content:
    if method == "auto":
        daily = _with_pipeline(stored["daily"])
        return {**stored, "daily": {**daily, "predictor": _ensemble(daily["predictor"])}}
    if method == "regression":
        return {**_with_pipeline(stored), "predictor": _base_regression(stored["predictor"])}
    if method == "ann":
        return {part: _with_pipeline(stored[part]) for part in ("hourly", "daily")}
    return _with_pipeline(stored) if "engine" in stored else stored


def _with_pipeline(stored: Content) -> Content:
    forecaster = _renamed(stored, engine="pipeline")
    calibration = _renamed(
        forecaster["pipeline"]["calibration"], circumstances="covariates", day_size="day_scale", step_size="step_scale"
    )
    weather, seasonal = calibration["covariates"]["weather"], calibration["covariates"]["seasonal"]
    blocks = _named("day_type season any_event" if seasonal else "day_type any_event")
    blocks += [block for name in weather for block in _named("variable", name)]
    calibration["covariates"] = {"blocks": blocks, "weather": weather}
    # It had no shift of its own for the mean of a day's totals, so that moves with their median.
    # Nor did it shrink the median towards the curve's own total.
    calibration["totals"] = np.pad(calibration["totals"][:, [0, 1, 0]], ((0, 0), (0, 1)))
    return {
        **forecaster,
        "pipeline": {
            **forecaster["pipeline"],
            "calibration": calibration,
            "sources": _OWN_WEATHER,
            "days_off": None,
            "shifts": [],
            "stacks": False,
        },
    }


def _base_regression(stored: Content) -> Content:
    """Format 1 listed the blocks' labels, in order, for its explanations."""
    regression = _renamed(stored, design="preprocessing")
    regression["preprocessing"] = {**regression["preprocessing"], "usual_level": regression.pop("level")}
    by_label = {f"event: {event}": _named("event", event) for event in regression["preprocessing"]["events"]}
    for name in ("humidity", "wind_speed", "irradiance", "cloud_cover"):
        by_label |= {name: _named("variable", name), f"{name}_of_day": _named("variable_of_day", name)}
    by_label["strong_wind"] = _named("strong_wind", "wind_speed")
    return {**regression, "blocks": [(by_label.get(label) or _named(label))[0] for label in stored["meanings"]]}


def _ensemble(stored: Content) -> Content:
    ensemble = _renamed(stored, backbone="regression", companions="members", hedge="issue_time", lesson="update")
    regression = _base_regression(ensemble["regression"])
    members = {**ensemble["members"], "blocks": _member_blocks(regression["preprocessing"])}
    return {**ensemble, "regression": regression, "members": members}


def _member_blocks(preprocessing: Content) -> list[Content]:
    blocks = _named("time_of_day load_courses load_earlier load_evening day_type")
    blocks += _named("season") if preprocessing["seasonal"] else []
    for event in preprocessing["events"]:
        blocks += _named("event_course event_earlier", event)
    for name in preprocessing["variables"]:
        if name == "temperature":
            blocks += _named("temperature_courses temperature_changes temperature_of_day")
        else:
            first = "variable_now" if name == "humidity" else "variable_courses"
            blocks += _named(f"{first} variable_earlier variable_of_day", name)
    return blocks


def _named(names: str, subject: str = "") -> list[Content]:
    return [{"name": name, "subject": subject} for name in names.split()]


def _renamed(stored: Content, **names: str) -> Content:
    return {names.get(name, name): value for name, value in stored.items()}
