"""Reads a column of text fast, by grouping its cells by shape.

A cell's shape is its text with every digit replaced by 0. A million timestamps have a handful of shapes, so each
shape is parsed once with a regular expression, and the digits are then picked out of all its cells at once.
"""

from collections.abc import Iterator

import numpy as np

from forecasting.core.arrays import Ints
from forecasting.errors import InvalidInput
from forecasting.ingest.table import Texts
from forecasting.ingest.wording import quoted

_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)
_BLOCK = 2**16
_MOST_SHAPES = 20_000


def shape_of(text: str) -> str:
    return text.encode().translate(_ZEROS).decode()


class Shapes:
    def __init__(self, text: Texts, name: str) -> None:
        known: dict[str, int] = {}
        codes, characters = [np.empty(0, np.intp)], []
        for first in range(0, len(text), _BLOCK):
            cells = text[first : first + _BLOCK].tolist()
            joined = "\0".join(cells)
            if joined.count("\0") >= len(cells):
                joined = "\0".join(cell.replace("\0", "?") for cell in cells)
            shaped, first_shape = shape_of(joined), shape_of(joined.partition("\0")[0])
            alike = len(shaped) + 1 == (len(first_shape) + 1) * len(cells) and shaped + "\0" == (
                first_shape + "\0"
            ) * len(cells)
            shapes = [first_shape] if alike else shaped.split("\0")
            for shape in dict.fromkeys(shapes):
                known.setdefault(shape, len(known))
            if len(known) > _MOST_SHAPES:
                raise InvalidInput(
                    f"Column {quoted(name)} holds free text, not times or numbers. Name the right one with "
                    "timestamp_column or load_column.",
                    code="unreadable_file",
                )
            codes.append(np.broadcast_to(np.fromiter(map(known.__getitem__, shapes), np.intp), len(cells)))
            # One byte a character, so that a place in a shape is a place in the bytes.
            characters.append(joined.encode("ascii", "replace"))
        self.shapes = list(known)
        self.codes = np.concatenate(codes)
        lengths = np.array([len(shape) + 1 for shape in known], np.int64)[self.codes]
        self._starts = np.cumsum(lengths) - lengths
        self._bytes = np.frombuffer(b"\0".join(characters), np.uint8)

    def groups(self) -> Iterator[tuple[str, Ints]]:
        """Each shape with its rows, in order of first appearance."""
        order = np.argsort(self.codes.astype(np.int16), kind="stable")
        return zip(self.shapes, np.split(order, np.cumsum(np.bincount(self.codes))[:-1]), strict=False)

    def number(self, rows: Ints, span: tuple[int, int]) -> Ints:
        """The whole number that these rows have at a span of their shape; 0 for an empty span."""
        starts, total = self._starts[rows], np.zeros(len(rows), np.int64)
        for place in range(*span):
            total = total * 10 + (self._bytes[starts + place] - ord("0"))
        return total
