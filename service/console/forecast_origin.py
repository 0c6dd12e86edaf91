"""A page's forecast origin (the moment at which its forecast is made), and the days that the page shows."""

import datetime
from dataclasses import dataclass, replace
from typing import Any, Literal

from forecasting.core.clock import DAY, HOUR, Clock, day_date
from forecasting.errors import ForecastingError, InvalidInput
from forecasting.features.freshness import MODEL_DAYS
from forecasting.request import MAX_HOURS
from service.api import access
from service.api.blueprint import context
from service.console import query
from service.operations.forecasts import forecasts, timeline
from service.operations.forecasts.forecasts import ServedForecast
from service.operations.series.series import Overview
from service.storage.series.series import Series

SPANS = ("1", "3", "7")
WEATHER = ("known", "observed")
_CARRIED = ("date", "days", "weather", "model")
_MAX_DAYS_AHEAD = MAX_HOURS // 24 - 2
"""The last day after the first that a curve always covers whole, from any moment and over a clock change."""


@dataclass(frozen=True)
class ForecastOrigin:
    series: Series
    kind: Literal["live", "latest", "replay"]
    """From now; from the end of load that is too old for that; or from the midnight that began a past day."""
    as_of: int
    day: int
    """The local day whose peak is shown."""
    last_day: int
    """The last day that may be picked."""
    days: int = 1
    weather: str = "known"
    model: str | None = None

    @classmethod
    def present(cls, overview: Overview) -> "ForecastOrigin | None":
        """None while there is no load."""
        series, load, now = overview.series, overview.spans.get("load"), context().now()
        if (end := overview.load_end or (load.end if load else None)) is None:
            return None
        live = (load is None or load.start < now) and now - end <= MODEL_DAYS * DAY
        as_of = now if live else timeline.latest_moment(context(), series)
        day = series.clock.first_day_from(as_of)
        return cls(series, "live" if live else "latest", as_of, day, day + _MAX_DAYS_AHEAD)

    @classmethod
    def asked(cls, overview: Overview) -> "ForecastOrigin | None":
        """The one that the page's query parameters ask for. None while there is no load."""
        picked, days, weather = query.day("date"), int(query.choice("days", SPANS)), query.choice("weather", WEATHER)
        if (found := cls.present(overview)) is None:
            return None
        found = replace(found, days=days, weather=weather, model=query.text("model"))
        if picked is None:
            return found
        start = found.clock.time(picked, "date")
        day = found.clock.day_of(start)
        if day > found.last_day:
            raise InvalidInput(f"{picked} is too far on to forecast. Pick a day up to {day_date(found.last_day)}.")
        return replace(found, day=day) if day >= found.day else replace(found, kind="replay", as_of=start, day=day)

    @property
    def clock(self) -> Clock:
        return self.series.clock

    @property
    def date(self) -> datetime.date:
        return day_date(self.day)

    @property
    def today(self) -> "ForecastOrigin | None":
        """The same origin for the day that it lies in. None at a midnight, as in a replay: no day has begun."""
        day = self.clock.day_of(self.as_of)
        return replace(self, day=day, days=1) if self.as_of > self.clock.day_start(day) else None

    def date_after(self, days: int) -> datetime.date | None:
        return day_date(self.day + days) if self.day + days <= self.last_day else None

    @property
    def end(self) -> int:
        return min(self.clock.day_start(self.day + self.days), self.clock.ceil(self.as_of) + MAX_HOURS * HOUR)

    @property
    def hours(self) -> int:
        """The horizon of a curve that runs up to ``end``."""
        return -((self.clock.ceil(self.as_of) - self.end) // HOUR)

    @property
    def parameters(self) -> dict[str, str]:
        """Those that make the API give the same forecast."""
        as_of = "latest" if self.kind == "latest" else self.clock.text(self.as_of)
        return {"as_of": as_of, "weather": self.weather, **({"model": self.model} if self.model else {})}

    def forecast(self, product: str, **options: Any) -> ServedForecast:
        """The curve up to ``end``, or a product for ``day``."""
        period: dict[str, Any] = {"hours": self.hours} if product == "curve" else {"date": self.date}
        asked = {**self.parameters, **period, "with_weather": True, **options}
        served = forecasts.forecast(context(), self.series.id, product, caller=access.caller(), **asked)
        points = tuple(point for point in served.forecast.points if point.start.timestamp() < self.end)
        return replace(served, forecast=replace(served.forecast, points=points))

    def attempt(self, product: str, **options: Any) -> tuple[ServedForecast | None, ForecastingError | None]:
        """The forecast or the reason that there is none, since the rest of a page is still worth showing."""
        try:
            return self.forecast(product, **options), None
        except ForecastingError as error:
            return None, error


def carried() -> dict[str, str]:
    """The parameters that a link takes along, so that the next page shows the same forecast."""
    return {name: value for name in _CARRIED if (value := query.text(name))}
