"""Decides whether a file's times name the start or the end of their intervals."""

import numpy as np

from forecasting.core.arrays import Bools, Ints
from forecasting.core.clock import DAY, HOUR
from forecasting.errors import InvalidInput
from forecasting.ingest import names
from forecasting.ingest.context import Context
from forecasting.ingest.table import Table
from forecasting.ingest.times.clock_changes import misfits
from forecasting.ingest.times.hour_columns import label_beside
from forecasting.ingest.times.spacing import usual_gap
from forecasting.ingest.times.stamps import Stamps
from forecasting.ingest.times.zones import Zone


def find_label(table: Table, titles: list[str], stamps: Stamps, has_load: Bools, zone: Zone, context: Context) -> str:
    """``titles`` are those of the time columns in use."""
    if said := context.options.label or stamps.label:
        return said
    for title in reversed(titles):
        if names.START(title) != names.END(title):
            return "start" if names.START(title) else "end"
    if beside := label_beside(table, titles, stamps, zone, Zone(context.settings.timezone)):
        return beside
    if context.publisher.label_varies:
        return _by_days(stamps.walls, context)
    if context.publisher.label:
        return context.publisher.label
    if any(names.END_IN_TITLE(" ".join(row)) for row in table.preamble):
        return "end"
    walls, naive = stamps.walls, np.isnan(stamps.offsets)
    first, last = int(walls.min()), int(walls.max())
    if stamps.at_24.any() and first % DAY:
        return "end"
    # Weather alone is a value at a moment, and needs no interval.
    if not has_load.any():
        return "start"
    if stamps.at_24.any() and naive.all():
        raise _ambiguous("The file writes midnight as 24:00, as files of interval ends do, yet it starts at midnight")
    gap = usual_gap(walls, 0)
    if not 0 < gap <= HOUR:
        return "start"
    as_starts = misfits(walls[naive & has_load], zone)
    if as_starts and 4 * misfits(walls[naive & has_load] - gap, zone) <= as_starts:
        detail = "Times were taken for the ends of their intervals, since only then does the clock change fit."
        context.warn("assumed_label", f"{detail} label overrides this.")
        return "end"
    if first % DAY == gap and last % DAY == 0 and 2 * len(walls) * gap > DAY:
        cause = f"The times run from {gap // HOUR:02d}:{gap % HOUR // 60:02d} to midnight, as the ends of intervals do"
        # A "timestamp" with an offset is the service's own format, which names starts.
        if naive.all() or (stamps.offsets.any() and titles != ["timestamp"]):
            if table.source.format != "dataframe":
                raise _ambiguous(cause)
            context.warn("assumed_label", f"{cause}, but were taken for starts. If they are ends, pass label=end.")
    return "start"


def _by_days(walls: Ints, context: Context) -> str:
    """Enedis names the ends of a household's intervals, and the starts of a business meter's 5 or 10 minutes."""
    opens_day, closes_day = walls.min() % DAY == 0, walls.max() % DAY == 0
    if closes_day and not opens_day:
        return "end"
    label = "start" if opens_day and not closes_day else "end"
    if label == "start" or usual_gap(walls, HOUR) < HOUR / 4:
        detail = f"{context.publisher.name}'s meters differ, and these times were taken for the {label}s of intervals."
        context.warn("assumed_label", f"{detail} label overrides this.")
    return label


def _ambiguous(cause: str) -> InvalidInput:
    detail = f"{cause}. Pass label=end if each time is the end of its interval, or label=start if it is the start."
    return InvalidInput(detail, code="ambiguous_label")
