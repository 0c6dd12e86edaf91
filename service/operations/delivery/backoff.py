"""How long to wait after a failure."""

import random

_SECONDS = (5, 15, 60, 120, 300, 600, 1800)
"""After the first failure, the second, and so on. They stop growing early, since a late forecast is of little use."""
_JITTER = 0.2


def wait_after(failures: int, longest: int = _SECONDS[-1]) -> int:
    """Up to a fifth is added at random, so that what failed together is not all tried together again."""
    seconds = min(_SECONDS[min(failures, len(_SECONDS)) - 1], longest)
    return round(seconds * random.uniform(1, 1 + _JITTER))
