"""A file's cells, by column, with the row that each came from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from forecasting.core.arrays import Bools, Floats, Ints
from forecasting.errors import InvalidInput
from forecasting.ingest.names import squashed
from forecasting.ingest.upload import Interpretation
from forecasting.ingest.wording import listed, quoted

Cell = str | float
Texts = np.ndarray[Any, Any]
"""An array of TEXT, which holds a short cell in 16 bytes where a Python string takes 60."""

TEXT = np.dtypes.StringDType(coerce=False)
_SAMPLE_CELLS = 60


def cell_text(cell: Cell) -> str:
    return cell.strip() if isinstance(cell, str) else repr(float(cell)).removesuffix(".0")


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    text: Texts
    numbers: Floats | None = None
    """Cells that the file itself typed as numbers, whose text is empty; NaN elsewhere."""
    note: str = ""
    """What other header rows say of the column, such as its unit."""

    @classmethod
    def of(cls, name: str, cells: Sequence[Cell]) -> "Column":
        try:
            return cls(name, np.strings.strip(np.array(cells, TEXT)))
        except ValueError:
            text = np.array([cell.strip() if isinstance(cell, str) else "" for cell in cells], TEXT)
            return cls(name, text, np.array([np.nan if isinstance(cell, str) else cell for cell in cells], float))

    @classmethod
    def joined(cls, pieces: Sequence["Column"]) -> "Column":
        if len(pieces) == 1:
            return pieces[0]
        text = np.concatenate([piece.text for piece in pieces])
        if all(piece.numbers is None for piece in pieces):
            return replace(pieces[0], text=text)
        numbers = [np.full(len(piece.text), np.nan) if piece.numbers is None else piece.numbers for piece in pieces]
        return replace(pieces[0], text=text, numbers=np.concatenate(numbers))

    @property
    def title(self) -> str:
        return f"{self.name} ({self.note})" if self.note else self.name

    @cached_property
    def filled(self) -> Bools:
        written = self.text != ""
        return written if self.numbers is None else written | ~np.isnan(self.numbers)

    @cached_property
    def sample(self) -> list[str]:
        """Some filled cells: the first ones, which show the step, and others from all over."""
        rows = np.flatnonzero(self.filled)
        if len(rows) > _SAMPLE_CELLS:
            half = _SAMPLE_CELLS // 2
            rows = np.concatenate([rows[:half], np.random.default_rng(0).choice(rows[half:], half)])
        return self.select(rows).strings().tolist()

    def strings(self) -> Texts:
        """Every cell as text."""
        if self.numbers is None:
            return self.text
        typed, text = ~np.isnan(self.numbers), self.text.copy()
        text[typed] = np.array([cell_text(number) for number in self.numbers[typed].tolist()], TEXT)
        return text

    def cell(self, index: int | np.integer) -> str:
        return str(self.select(np.array([index])).strings()[0])

    def select(self, which: Bools | Ints) -> "Column":
        return replace(self, text=self.text[which], numbers=None if self.numbers is None else self.numbers[which])


@dataclass(frozen=True, eq=False)
class Table:
    columns: tuple[Column, ...]
    """No two have the same name."""
    rows: Ints
    """Each row's number in its file or sheet, from 1."""
    source: Interpretation
    preamble: tuple[tuple[str, ...], ...] = ()
    """The rows above the header."""
    part_names: tuple[str, ...] = ()
    parts: Ints | None = None
    """Where several sheets or files were joined, which of them each row came from."""
    load_columns: tuple[str, ...] | None = None
    """Where the format itself says which columns add up to the load, if any."""
    summed_over: tuple[str, ...] = ()
    """The columns in which a filter kept several values, whose rows add up to the load."""

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    @property
    def facts(self) -> list[tuple[str, str]]:
        """What the preamble may state, as names with their values: side by side, or one above the other."""
        rows = [row for row in self.preamble if any(row)]
        facts = [(row[0], " ".join(row[1:]).strip()) for row in rows]
        for keys, values in pairwise(rows):
            facts += zip(keys, values, strict=False)
        return facts

    @property
    def is_document(self) -> bool:
        """Whether it was laid out for people, and so may have titles, totals and footers."""
        return self.source.format in ("csv", "xlsx", "xls", "ods")

    def find(self, name: str) -> Column | None:
        """By its exact name or, if only one fits, whatever the case, accents and spacing."""
        if name in self.names:
            return self[name]
        wanted = squashed(name)
        found = [column for column in self.columns if wanted in (squashed(column.name), squashed(column.title))]
        return found[0] if len(found) == 1 else None

    def require(self, name: str, parameter: str) -> Column:
        if (column := self.find(name)) is None:
            detail = f"{parameter} names {quoted(name)}, which is not a column. The columns are {listed(self.names)}."
            raise InvalidInput(detail, code="unknown_column")
        return column

    def others(self, names: Iterable[str]) -> list[Column]:
        taken = set(names)
        return [column for column in self.columns if column.name not in taken]

    def without(self, names: Iterable[str]) -> "Table":
        return replace(self, columns=tuple(self.others(names)))

    def select(self, which: Bools | Ints) -> "Table":
        if which.dtype == bool and which.all():
            return self
        columns = tuple(column.select(which) for column in self.columns)
        parts = None if self.parts is None else self.parts[which]
        return replace(self, columns=columns, rows=self.rows[which], parts=parts)

    def row(self, index: int | np.integer) -> str:
        """For messages: "row 12", with its sheet or file if there are several."""
        part = "" if self.parts is None else f" of {quoted(self.part_names[self.parts[index]])}"
        return f"row {self.rows[index]}{part}"

    def refusal(self, index: int | np.integer, detail: str, code: str) -> InvalidInput:
        return InvalidInput(f"R{self.row(index)[1:]}: {detail}", code=code)


def distinct_names(names: Iterable[str]) -> list[str]:
    """Names the unnamed by position, and numbers the repeats."""
    found: dict[str, None] = {}
    for place, given in enumerate(names, 1):
        name = " ".join(given.split()) or f"column {place}"
        while name in found:
            name = f"{name} ({place})"
        found[name] = None
    return list(found)
