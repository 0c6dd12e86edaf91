"""Adds up load that a file splits between columns or rows, by tariff or by meter."""

from collections.abc import Sequence

import numpy as np

from forecasting.core.readings import Readings
from forecasting.ingest.context import Context
from forecasting.ingest.values.conversion import tidy
from forecasting.ingest.wording import counted


def combined(parts: Sequence[Readings], variable: str, context: Context) -> Readings:
    """The sum of the parts' load, or the mean of their weather. Their readings may differ in length."""
    parts = [part for part in parts if len(part)]
    if len(parts) < 2:
        return parts[0] if parts else Readings.empty()
    edges = np.unique(np.concatenate([edge for part in parts for edge in (part.starts, part.starts + part.seconds)]))
    starts = edges[:-1]
    total, count = np.zeros(len(starts)), np.zeros(len(starts), np.int64)
    for part in parts:
        latest = np.searchsorted(part.starts, starts, side="right") - 1
        covers = (latest >= 0) & (starts < (part.starts + part.seconds)[latest])
        total += np.where(covers, part.values[latest], 0)
        count += covers
    if variable != "load":
        return Readings(starts, np.diff(edges), tidy(total / np.maximum(count, 1))).select(count > 0)
    # Tariffs take turns, so that one part is usual. Meters run together, and a sum that lacks one is too low.
    usual = np.quantile(count[count > 0], 0.5, method="higher")
    text = context.settings.clock.text
    if (short := starts[(count > 0) & (count < usual)]).size:
        detail = f"A part of the load is missing at {counted(len(short), 'time')}, first at {text(short[0])}"
        context.warn("incomplete_sum", f"{detail}, so no sum was stored there. Write 0 where a part had no load.")
    if (count > usual).sum() > (count > 0).sum() / 10:
        detail = f"Some parts of the load are empty at most times, such as {text(starts[count == usual][0])}"
        context.warn("incomplete_sum", f"{detail}, and were counted as zero there.")
    return Readings(starts, np.diff(edges), tidy(total)).select(count >= usual)
