"""A hierarchy that is held in memory: its members with their histories and models, and totals of them to any depth."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Unpack

import numpy as np

from forecasting.adjustments import Adjustment
from forecasting.core.clock import EARLIEST, LATEST, Moment
from forecasting.core.progress import Progress
from forecasting.errors import InvalidInput, Notice, StaleLoad
from forecasting.history import History
from forecasting.methods.similar_day import similar_day_forecast
from forecasting.methods.spec import Params
from forecasting.model import Model
from forecasting.request import Options
from forecasting.results import Forecast
from forecasting.series import SeriesSettings
from forecasting.totals.forecast import forecast_total
from forecasting.totals.loads import total_history
from forecasting.totals.members import Node, check_members, total_span
from forecasting.totals.model import TotalModel
from forecasting.totals.training import fit_total


@dataclass(frozen=True)
class Member:
    """A series with no members of its own."""

    id: str
    history: History
    model: Model | None = None
    """Without one, or when the load is too old for it, similar days answer."""
    adjustments: Sequence[Adjustment] = ()

    @property
    def settings(self) -> SeriesSettings:
        return self.history.settings

    @property
    def members(self) -> Sequence[Node]:
        return ()

    @property
    def load_span(self) -> tuple[int, int] | None:
        return self.history.load_span

    def own_load(self, start: int, end: int) -> History:
        return self.history

    def forecast(self, product: str = "next-day", *, as_of: Moment = "latest", **options: Unpack[Options]) -> Forecast:
        options["adjustments"], cause = (*self.adjustments, *options.get("adjustments", ())), "It has no model."
        if self.model is not None:
            try:
                return self.model.forecast(self.history, product, as_of=as_of, **options)
            except StaleLoad as error:
                cause = error.detail
        made = similar_day_forecast(self.history, product, as_of=as_of, **options)
        warning = Notice("fallback", f"This forecast comes from a profile of similar days. {cause}")
        return replace(made, warnings=(warning, *made.warnings))


@dataclass(frozen=True)
class Total:
    id: str
    members: Sequence[Node]
    """Each a ``Member`` or a ``Total``."""
    history: History | None = None
    """Its own meter, weather and events, if it has any. Without one, it takes the first member's settings."""
    model: TotalModel | None = None
    adjustments: Sequence[Adjustment] = ()

    def __post_init__(self) -> None:
        if not self.members:
            raise InvalidInput("A total needs one or more members.", code="invalid_members")
        check_members(self.settings, self.members)

    @property
    def settings(self) -> SeriesSettings:
        return self.history.settings if self.history else self.members[0].settings

    @property
    def load_span(self) -> tuple[int, int] | None:
        return self._own.load_span

    def own_load(self, start: int, end: int) -> History:
        return self._own

    def measured(self) -> History:
        """Its history with its load: that of its own meter or else, where every member has a reading, their sum."""
        return total_history(self, self._own, *(total_span(self) or (self._own.start, self._own.start)))

    def trained(
        self,
        method: str = "auto",
        params: Params | None = None,
        *,
        start: Moment | None = None,
        end: Moment | None = None,
        progress: Progress | None = None,
    ) -> "Total":
        """The same total with a model. Its members are not trained."""
        clock = self.settings.clock
        period = (
            EARLIEST if start is None else clock.time(start, "start"),
            LATEST if end is None else clock.time(end, "end"),
        )
        return replace(self, model=fit_total(self, self._own, period, method, params, progress or (lambda _: None)))

    def forecast(
        self, product: str = "next-day", *, as_of: Moment = "latest", members: bool = False, **options: Unpack[Options]
    ) -> Forecast:
        """As ``Model.forecast``. With ``members``, it also holds each member's forecast, and those add up to it."""
        options["adjustments"] = (*self.adjustments, *options.get("adjustments", ()))
        return forecast_total(self, self._own, self.model, product, as_of, options, members=members)

    @property
    def _own(self) -> History:
        return self.history or History(self.settings, self.settings.clock.phase, np.empty(0))
