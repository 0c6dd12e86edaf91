"""Decides over a whole column whether its dates put the day or the month first."""

import numpy as np

from forecasting.core.arrays import Ints
from forecasting.core.clock import DAY, EARLIEST, LATEST, day_date
from forecasting.ingest.context import Context
from forecasting.ingest.table import Column, Table
from forecasting.ingest.times.fields import DOTTED, SHORT, YEAR_FIRST, Fields, full_year
from forecasting.ingest.wording import quoted

NO_DAY = -(10**6)


def days_in(fields: Fields, order: str | None) -> Ints:
    """Days since 1970, or NO_DAY where there is no such date."""
    a, b, c = (part.astype(np.int64) for part in (fields.a, fields.b, fields.c))
    year, month, day = a, b, c
    if order and (loose := fields.kind > YEAR_FIRST).any():
        y, m, d = {"dmy": (c, b, a), "mdy": (c, a, b), "ymd": (a, b, c)}[order]
        year, month, day = np.where(loose, full_year(y), a), np.where(loose, m, b), np.where(loose, d, c)
    months = (np.clip(year, 1900, 2300) - 1900) * 12 + np.clip(month, 1, 12) - 1
    firsts = np.arange("1900-01", "2301-02", dtype="datetime64[M]").astype("datetime64[D]").astype(np.int64)
    days = firsts[months] + day - 1
    real = (month >= 1) & (month <= 12) & (day >= 1) & (days < firsts[months + 1])
    return np.where(real & (days > EARLIEST // DAY + 1) & (days < LATEST // DAY - 2), days, NO_DAY)


def find_order(fields: Fields, table: Table, column: Column, context: Context) -> str | None:
    """None if every date starts with its year or names its month."""
    loose = np.flatnonzero(fields.kind > YEAR_FIRST)
    if not len(loose):
        return None
    _check_half_converted(fields, table, column)
    if context.options.date_order:
        return context.options.date_order
    keys = (fields.a[loose].astype(np.int64) * 100 + fields.b[loose]) * 10_000 + fields.c[loose]
    rows = loose[np.sort(np.unique(keys, return_index=True)[1])]
    distinct = fields.select(rows)
    days = {order: days_in(distinct, order) for order in ("dmy", "mdy", "ymd")}
    possible = [order for order, found in days.items() if (found != NO_DAY).all()]
    if not possible:
        return _least_wrong(days, rows, table, column)
    if "dmy" in possible and (distinct.kind == DOTTED).all():
        possible = [order for order in possible if order != "mdy"]
    following = {order: int((np.diff(np.sort(days[order])) == 1).sum()) for order in possible}
    best = max(possible, key=following.__getitem__)
    if "ymd" in possible and best != "ymd" and "-" not in column.cell(rows[0])[:6]:
        possible.remove("ymd")
    rivals = [order for order in possible if not np.array_equal(days[order], days[best])]
    if not rivals:
        return best
    if 2 * following[best] >= len(rows) and all(following[order] < following[best] / 2 for order in rivals):
        if rivals != ["ymd"] and context.publisher.date_order != best:
            span = f"{_spoken(days[best].min())} to {_spoken(days[best].max())}"
            detail = f"Dates were read as {best} ({span}), since only then do the days follow one another."
            context.warn("assumed_date_order", f"{detail} date_order overrides this.")
        return best
    if context.publisher.date_order in possible:
        return context.publisher.date_order
    at = np.flatnonzero(days[best] != days[rivals[0]])[0]
    raise table.refusal(
        rows[at],
        f"{quoted(column.cell(rows[at]))} could be {_spoken(days[best][at])} or {_spoken(days[rivals[0]][at])}. "
        f"Pass date_order={best} or date_order={rivals[0]}.",
        "ambiguous_date_order",
    )


def _least_wrong(days: dict[str, Ints], rows: Ints, table: Table, column: Column) -> str:
    """Refuses a mix of orders. Otherwise some date is wrong in itself, which is reported with its row later."""
    day_first, month_first = days["dmy"] != NO_DAY, days["mdy"] != NO_DAY
    if (day_first & ~month_first).any() and (month_first & ~day_first).any():
        one, other = rows[day_first & ~month_first][0], rows[month_first & ~day_first][0]
        raise table.refusal(
            one,
            f"{quoted(column.cell(one))} has its day first, but {quoted(column.cell(other))} in {table.row(other)} "
            "has its month first. Write all dates one way.",
            "invalid_time",
        )
    return max(days, key=lambda order: int((days[order] != NO_DAY).sum()))


def _check_half_converted(fields: Fields, table: Table, column: Column) -> None:
    """A spreadsheet in another locale swaps the dates that it can read, and leaves those after the 12th as text."""
    typed, left = fields.kind == YEAR_FIRST, (fields.kind > YEAR_FIRST) & (fields.kind != SHORT)
    if not typed.any() or not left.any() or fields.c[typed].max() > 12:
        return
    if np.maximum(fields.a, fields.b)[left].min() <= 12:
        return
    months = set(np.minimum(fields.a, fields.b)[left].tolist())
    swapped = typed & np.isin(fields.c, list(months)) & ~np.isin(fields.b, list(months))
    if swapped.sum() > typed.sum() / 2 or (len(months) == 12 and table.source.format != "csv"):
        row = np.flatnonzero(typed & (fields.b != fields.c))[:1].sum()
        raise table.refusal(
            row,
            f"{quoted(column.cell(row))} seems to have had its day and month swapped by a spreadsheet, which left "
            "the dates after the 12th as text. Send the original file.",
            "invalid_time",
        )


def _spoken(day: int | np.integer) -> str:
    found = day_date(int(day))
    return f"{found.day} {found:%B %Y}"
