"""Measures text against the limits a block at a time, so that a refusal costs no more memory than the bytes do."""

from collections.abc import Iterable

import numpy as np

from forecasting.ingest import limits

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{},'))
_DEPTH_STEPS = np.zeros(256, np.int8)
_DEPTH_STEPS[list(b"[{")], _DEPTH_STEPS[list(b"]}")] = 1, -1


def count_lines(blocks: Iterable[str]) -> int:
    """Refuses a line that is too long. A block is shorter than the longest line allowed."""
    feeds = returns = length = 0
    for block in blocks:
        feeds, returns = feeds + block.count("\n"), returns + block.count("\r")
        last = max(block.rfind("\n"), block.rfind("\r"))
        first = min((place for end in "\n\r" if (place := block.find(end)) >= 0), default=len(block))
        limits.check(length + first, limits.MAX_LINE, "characters in a line")
        length = len(block) - last - 1 + (length if last < 0 else 0)
    return (feeds or returns) + (length > 0)


def check_xml(blocks: Iterable[str]) -> None:
    limits.check(sum(block.count("<") for block in blocks), limits.MAX_XML_TAGS, "XML tags")


def check_json(blocks: Iterable[str]) -> None:
    quotes = depth = commas = run = 0
    opened = np.zeros(limits.MAX_JSON_DEPTH + 1, np.int64)
    escape = b""
    for block in blocks:
        plain = (escape + block.encode(errors="replace")).replace(b"\\\\", b"").replace(b'\\"', b"")
        escape = b"\\" * plain.endswith(b"\\")
        marks = np.frombuffer(plain.translate(None, _NOT_STRUCTURE).replace(b'""', b""), np.uint8)
        is_quote = marks == ord('"')
        is_text = ((quotes + np.cumsum(is_quote)) % 2 == 1) | is_quote
        quotes += int(is_quote.sum())
        if not (steps := _DEPTH_STEPS[marks[~is_text]]).size:
            continue
        depths, brackets = depth + np.cumsum(steps), np.flatnonzero(steps)
        limits.check(int(depths.max()), limits.MAX_JSON_DEPTH, "levels of JSON nesting")
        # The commas between two brackets part the plain values of one array.
        runs = np.diff(brackets, prepend=-1 - run, append=len(steps)) - 1
        depth, run, commas = int(depths[-1]), int(runs[-1]), commas + len(steps) - len(brackets)
        opened += np.bincount(np.maximum(depths[steps > 0], 0), minlength=len(opened))
        limits.check(max(int(runs.max()) + 1, int(opened.max())), limits.MAX_ROWS, "rows")
        limits.check(int(opened.sum()) - limits.MAX_JSON_DEPTH, limits.MAX_ROWS, "JSON objects and arrays")
        limits.check(commas + 1, limits.MAX_CELLS, "cells")
