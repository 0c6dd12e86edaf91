"""What every step of one reading shares."""

from dataclasses import dataclass, field

from forecasting.errors import Notice
from forecasting.ingest.options import ReadOptions
from forecasting.ingest.publishers import Publisher
from forecasting.series import SeriesSettings


@dataclass(frozen=True)
class Context:
    settings: SeriesSettings
    options: ReadOptions
    publisher: Publisher
    weather_only: bool = False
    warnings: list[Notice] = field(default_factory=list)

    def warn(self, code: str, detail: str) -> None:
        if (notice := Notice(code, detail)) not in self.warnings:
            self.warnings.append(notice)
