"""How the published calendar is read: by a new model, or by a stored one under a later release of the package."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from forecasting.calendars.published import WORKING_DAYS, Region, published


@dataclass(frozen=True)
class CalendarRules:
    name: str = WORKING_DAYS
    customary: tuple[str, ...] = ()
    """The customary days that this load treats as holidays."""
    renamed_days: Mapping[int, str] = field(default_factory=dict)
    """The name that a model knows a day by, where the package now gives it another."""
    renamed: Mapping[str, str] = field(default_factory=dict)
    """The same for other days, from the package's name to the model's."""

    def holidays(self, region: Region, year: int) -> dict[int, str]:
        """The days off, other than weekends, under the names that the model knows."""
        found = published(self.name, region, year)
        customary = {day: name for day, name in self._known(found.customary).items() if name in self.customary}
        return customary | self._known(found.holidays)

    def _known(self, names: Mapping[int, str]) -> dict[int, str]:
        return {day: self.renamed_days.get(day) or self.renamed.get(name, name) for day, name in names.items()}
