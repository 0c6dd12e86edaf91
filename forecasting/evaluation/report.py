"""What a backtest found for one method."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from forecasting.errors import Notice
from forecasting.evaluation import groups
from forecasting.evaluation.measurements import INTERVAL_PRODUCTS
from forecasting.evaluation.metrics import Figures, figures
from forecasting.evaluation.points import Points
from forecasting.evaluation.replay import Replay
from forecasting.history import History


@dataclass(frozen=True)
class Tally:
    """How many forecasts met a warning or a refusal."""

    code: str
    detail: str
    """Of the first."""
    count: int


@dataclass(frozen=True)
class MethodReport:
    method: str
    trainings: int
    points: Points
    peaks: Points | None
    """The forecasts of the day's peak that went with ``next-day``."""
    warnings: tuple[Tally, ...]
    skipped: tuple[Tally, ...]
    overall: Figures
    by_hour: Mapping[int, Figures]
    by_day_type: Mapping[str, Figures]
    by_month: Mapping[str, Figures]
    on_measured_weather: Figures | None = None
    """As ``overall``, with the forecasts that had to estimate their weather made again on the measured weather."""

    def to_dict(self) -> dict[str, Any]:
        """All but the points."""
        breakdowns: dict[str, Mapping[Any, Figures]] = {
            "hour": self.by_hour,
            "day_type": self.by_day_type,
            "month": self.by_month,
        }
        return {
            "method": self.method,
            "trainings": self.trainings,
            "warnings": [asdict(tally) for tally in self.warnings],
            "skipped": [asdict(tally) for tally in self.skipped],
            "overall": asdict(self.overall),
            "on_measured_weather": self.on_measured_weather and asdict(self.on_measured_weather),
            **{
                f"by_{name}": [{name: label, **asdict(found)} for label, found in breakdown.items()]
                for name, breakdown in breakdowns.items()
            },
        }


def method_report(history: History, method: str, product: str, replays: Mapping[str, Sequence[Replay]]) -> MethodReport:
    """``replays`` has, for the product and any that went with it, one replay for each training."""
    joined = {name: Points.joined(each.points for each in found) for name, found in replays.items()}
    points, peaks = joined[product], joined.get("peak")
    return MethodReport(
        method,
        len(replays[product]),
        points,
        None if product == "peak" else peaks,
        _tallies(notice for each in replays[product] for notice in each.warnings),
        _tallies(notice for each in replays[product] for notice in each.refusals),
        figures(points, peaks),
        groups.grouped(history, groups.hour, points) if product in INTERVAL_PRODUCTS else {},
        {} if product == "weekly" else groups.grouped(history, groups.day_type, points, peaks),
        groups.grouped(history, groups.month, points, peaks),
    )


def _tallies(notices: Iterable[Notice]) -> tuple[Tally, ...]:
    listed = list(notices)
    firsts = {notice.code: notice.detail for notice in reversed(listed)}
    return tuple(Tally(code, firsts[code], count) for code, count in Counter(each.code for each in listed).items())
