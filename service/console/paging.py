"""Lists that run from the newest back, a page at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from service.console import query
from service.console.rendering import here

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Page(Generic[_Item]):
    shown: Sequence[_Item]
    older: str | None
    newest: str | None
    """The addresses of the next page and of the first, unless this is the last or the first."""


def page_of(found: Sequence[_Item], size: int, key: Callable[[_Item], int], parameter: str = "before") -> Page[_Item]:
    """Given up to ``size`` + 1 items."""
    older = here(**{parameter: key(found[size - 1])}) if len(found) > size else None
    return Page(found[:size], older, here(**{parameter: None}) if query.text(parameter) else None)
