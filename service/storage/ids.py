"""The names of stored things."""

import re
import secrets

PATTERN = r"[A-Za-z0-9][A-Za-z0-9._-]{0,99}"
"""Safe in a URL, a header and a file name as it stands."""


def new_id() -> str:
    return secrets.token_hex(12)


def is_id(text: str) -> bool:
    return re.fullmatch(PATTERN, text) is not None
