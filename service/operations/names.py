"""The names that users choose."""

from forecasting.errors import InvalidInput
from service.storage.ids import is_id


def check_name(name: str, what: str) -> None:
    if not is_id(name):
        raise InvalidInput(
            f"{what} is 1 to 100 letters, digits, dots, dashes and underscores, and starts with a letter or digit. "
            f"{name[:100]!r} is not."
        )
