"""The names that users choose."""

from collections.abc import Sequence

from forecasting.errors import InvalidInput
from service.storage.ids import is_id


def check_name(name: str, what: str) -> None:
    if not is_id(name):
        raise InvalidInput(
            f"{what} is 1 to 100 letters, digits, dots, dashes and underscores, and starts with a letter or digit. "
            f"{name[:100]!r} is not."
        )


def some_names(names: Sequence[str], most: int = 20) -> str:
    """For a message, which stays short however many there are."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(repr(name[:100]) for name in names[:most]) + more
