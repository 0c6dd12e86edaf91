"""A caller's condition on a write."""

from collections.abc import Callable
from typing import TypeAlias, TypeVar

_Found = TypeVar("_Found")

Precondition: TypeAlias = Callable[[_Found | None], None] | None
"""It is called under the write's lock with what is stored, or with None if nothing is, and raises to stop the write."""
