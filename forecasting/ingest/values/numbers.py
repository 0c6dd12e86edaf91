"""Reads numbers as any locale writes them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from forecasting.core.arrays import Floats, Ints
from forecasting.ingest.context import Context
from forecasting.ingest.shapes import Shapes, shape_of
from forecasting.ingest.table import Column, Table
from forecasting.ingest.values.plain import plain_numbers
from forecasting.ingest.values.units import is_unit
from forecasting.ingest.wording import counted, listed, quoted

LARGEST = 1e15

_SPACES = " '\u2019\u00a0\u2009\u202f"
_NUMBER = re.compile(
    rf"""(?:="|')?(?P<open>\()?(?P<sign>[-+\u2212\u2013])?\s?
    (?P<digits>(?:0(?:[0.,{_SPACES}]*0)?[.,]?|[.,]0+)(?:[eE][-+]?0+)?)
    (?(open)\)|(?P<minus>-)?)\s?(?P<unit>[^0"]{{1,12}})?"?""",
    re.VERBOSE,
)
_WITH_MARK = {
    mark: re.compile(rf"(0*|0{{1,3}}([{other}{_SPACES}]000)+|00?({other}00)+{other}000)([{mark}]0*)?([eE][-+]?0+)?")
    for mark, other in ((".", ","), (",", r"\."))
}
_PLAIN = re.compile(r"-?0+(\.0+)?")
_TO_PLAIN = {".": str.maketrans("", "", "," + _SPACES), ",": str.maketrans(",", ".", "." + _SPACES)}
_STARTS_AS_NUMBER = re.compile(r"[-+\u2212]?[.,]?\d")
_DOTTED_DATE = re.compile(r"00?\.00?\.00")
_MARK_NAMES = {".": "point", ",": "comma"}


@dataclass(frozen=True)
class _Form:
    """What a shape of number allows."""

    digits: slice
    negative: bool
    marks: frozenset[str]
    """The decimal marks with which it is well formed."""
    separated: bool
    unit: str


@dataclass(frozen=True)
class Numbers:
    values: Floats
    unit: str | None
    """Written in the cells themselves, as in "12.5 kW"."""


@lru_cache(maxsize=4096)
def _form(shape: str) -> _Form | None:
    match = _NUMBER.fullmatch(shape) if len(shape) < 64 else None
    if match is None or (match["unit"] and not is_unit(match["unit"])):
        return None
    digits = match["digits"]
    marks = frozenset(mark for mark, pattern in _WITH_MARK.items() if pattern.fullmatch(digits))
    negative = bool(match["open"] or match["minus"] or (match["sign"] or "+") != "+")
    separated = "." in digits or "," in digits
    return _Form(slice(*match.span("digits")), negative, marks, separated, match["unit"] or "") if marks else None


def is_number(text: str) -> bool:
    return _form(shape_of(text[:64])) is not None


def is_numeric(column: Column) -> bool:
    """Whether it holds numbers, among however many markers."""
    return any(map(is_number, column.sample))


def rough_number(text: str) -> float:
    """For comparing columns before the decimal mark is known."""
    form = _form(shape_of(text[:64]))
    return np.nan if form is None else _convert([text], form, max(form.marks))[0]


def read_numbers(table: Table, names: Sequence[str], context: Context) -> tuple[dict[str, Numbers], str | None]:
    """Some columns' numbers, with NaN for what is missing, and the decimal mark if any cell needed one."""
    if context.options.decimal != "," and (plain := _all_plain([table[name] for name in names])):
        return plain
    groups = {name: list(Shapes(table[name].text, name).groups()) for name in names}
    mark = _decimal_mark(table, groups, context)
    return {name: _read(table, table[name], groups[name], mark or ".", context) for name in names}, mark


def _all_plain(columns: list[Column]) -> tuple[dict[str, Numbers], str | None] | None:
    """The fast way, where every cell is like -12.5 and some number shows that the point is a decimal point."""
    forms = [form for column in columns for text in column.sample if (form := _form(shape_of(text[:64])))]
    has_point = any(form.marks == {"."} for form in forms)
    found = {}
    for column in columns:
        values = plain_numbers(column.text, point=has_point) if column.numbers is None else None
        if values is None:
            return None
        found[column.name] = Numbers(values, None)
    return found, "." if has_point else None


def _convert(cells: Iterable[str], form: _Form, mark: str) -> list[float]:
    plain = "\n".join(cell[form.digits] for cell in cells).translate(_TO_PLAIN[mark]).split("\n")
    return [-float(cell) for cell in plain] if form.negative else list(map(float, plain))


def _read(table: Table, column: Column, groups: list[tuple[str, Ints]], mark: str, context: Context) -> Numbers:
    values = np.full(len(table), np.nan) if column.numbers is None else column.numbers.copy()
    markers: list[Ints] = []
    units: dict[str, int] = {}
    for shape, rows in groups:
        if form := _form(shape):
            if mark not in form.marks:
                raise table.refusal(
                    rows[0],
                    f"{quoted(column.cell(rows[0]))} in {quoted(column.name)} is not a number with a decimal "
                    f"{_MARK_NAMES[mark]}. Write all numbers one way, and pass decimal=. or decimal=, to match.",
                    "invalid_number",
                )
            cells = column.text[rows].tolist()
            is_plain = mark == "." and _PLAIN.fullmatch(shape)
            values[rows] = list(map(float, cells)) if is_plain else _convert(cells, form, mark)
            units.setdefault(form.unit.strip(), int(rows[0]))
        elif _STARTS_AS_NUMBER.match(shape):
            detail = f"{quoted(column.cell(rows[0]))} in {quoted(column.name)} is not a number. Correct or empty it."
            raise table.refusal(rows[0], detail, "invalid_number")
        elif shape:
            markers.append(rows)
    if (huge := np.flatnonzero(np.abs(values) > LARGEST)).size:
        detail = f"{quoted(column.cell(huge[0]))} in {quoted(column.name)} is too large for a reading. Correct it."
        raise table.refusal(huge[0], detail, "invalid_number")
    units.pop("", None)
    if len(units) > 1:
        detail = f"{quoted(column.name)} mixes the units {listed(units)}. Send each unit in an upload of its own."
        raise table.refusal(max(units.values()), detail, "ambiguous_unit")
    if markers:
        context.warn(
            "missing_values",
            f"{quoted(column.name)} has {counted(sum(map(len, markers)), 'cell')} with text and no number, taken as "
            f"missing: {listed(column.cell(rows[0]) for rows in markers[:20])}. The first is in "
            f"{table.row(markers[0][0])}.",
        )
    return Numbers(values, next(iter(units), None))


def _decimal_mark(table: Table, groups: dict[str, list[tuple[str, Ints]]], context: Context) -> str | None:
    """Only a number such as 1,234 or 1.234 is in doubt, and any other number in the file may settle it."""
    separated = [
        (table[name], form, rows)
        for name, found in groups.items()
        for shape, rows in found
        if (form := _form(shape)) and form.separated
    ]
    if not separated or context.options.decimal:
        return context.options.decimal
    votes = dict.fromkeys(".,", 0)
    for _, form, rows in separated:
        if len(form.marks) == 1:
            votes[min(form.marks)] += len(rows)
    if any(votes.values()):
        return max(votes, key=votes.__getitem__)
    for column, form, rows in separated:
        # No group of thousands starts with a zero.
        if led := next((cell for cell in column.text[rows].tolist() if cell[form.digits][0] == "0"), None):
            return _separator(led)
    column, form, rows = separated[0]
    cell = column.cell(rows[0])
    written = _separator(cell)
    other = "," if written == "." else "."
    samples = [text for each in table.columns for text in each.sample]
    forms = [found for text in samples if (found := _form(shape_of(text[:64])))]
    if len(settled := {min(found.marks) for found in forms if len(found.marks) == 1}) == 1:
        return settled.pop()
    if context.publisher.decimal:
        return context.publisher.decimal
    crosses = _crosses_a_thousand(groups[column.name])
    if written == "," and crosses:
        return other
    continental = table.source.delimiter == ";" or (
        table.source.delimiter != "," and any(_DOTTED_DATE.match(shape_of(text)) for text in samples)
    )
    if written == "." and not crosses and not continental:
        return written
    if written == "." and crosses and continental:
        return other
    small, large = (_convert([cell], form, mark)[0] for mark in (written, other))
    raise table.refusal(
        rows[0],
        f"{quoted(cell)} in {quoted(column.name)} could be {small:g} or {large:g}. Pass decimal={written} for the "
        f"first or decimal={other} for the second.",
        "ambiguous_decimal",
    )


def _separator(cell: str) -> str:
    return "," if "," in cell else "."


def _crosses_a_thousand(groups: list[tuple[str, Ints]]) -> bool:
    """987 beside 1,012 shows a separator of thousands; 987 beside 986,512 does not."""
    leads = {shape.lstrip("-").replace(",", ".").partition(".")[:2] for shape, _ in groups}
    return ("000", "") in leads and ("0", ".") in leads and ("000", ".") not in leads
