"""Boxes in columns, joined from left to right."""

import textwrap
from dataclasses import dataclass

MARGIN = 6
LINE = 16
_PADDING = 12
_LETTER = 6.3
"""The width of an average letter of the drawings' small type, with some to spare."""


@dataclass(frozen=True)
class Box:
    x: float
    y: float
    """Of the middle of its left side."""
    width: float
    title: str
    lines: tuple[str, ...]
    kind: str
    """Its classes in the style sheet."""
    tip: str = ""

    @property
    def height(self) -> float:
        return box_height(len(self.lines))


@dataclass(frozen=True)
class Link:
    source: Box
    target: Box
    bend: float
    """It runs level until this far before its target."""
    kind: str = ""

    @property
    def path(self) -> str:
        left, right, start, end = self.source.x + self.source.width, self.target.x, self.source.y, self.target.y
        middle = right - self.bend / 2
        return f"M{left:g},{start:g} H{right - self.bend:g} C{middle:g},{start:g} {middle:g},{end:g} {right:g},{end:g}"


@dataclass(frozen=True)
class Drawing:
    boxes: tuple[Box, ...]
    links: tuple[Link, ...]

    @property
    def width(self) -> float:
        return max(box.x + box.width for box in self.boxes) + MARGIN

    @property
    def height(self) -> float:
        return max(box.y + box.height / 2 for box in self.boxes) + MARGIN


def box_height(lines: int) -> float:
    return _PADDING + LINE * (1 + lines)


def wrapped(text: str, width: float) -> tuple[str, ...]:
    return tuple(textwrap.wrap(text, int((width - 2 * _PADDING) / _LETTER)))
