"""Pieces of refusals and warnings. They quote the sender's text, which may be long or hostile."""

from collections.abc import Iterable

_LONGEST_QUOTE = 60
_MOST = 12


def quoted(text: str) -> str:
    shown = "".join(character if character.isprintable() else " " for character in text[:_LONGEST_QUOTE])
    return f'"{shown}{"…" if len(text) > _LONGEST_QUOTE else ""}"'


def listed(texts: Iterable[str]) -> str:
    every = list(texts)
    rest = f" and {len(every) - _MOST:,} more" if len(every) > _MOST else ""
    return ", ".join(map(quoted, every[:_MOST])) + rest


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def duration(seconds: int) -> str:
    for size, noun in ((86400, "day"), (60, "minute")):
        if seconds % size == 0:
            return counted(int(seconds) // size, noun)
    return counted(int(seconds), "second")
