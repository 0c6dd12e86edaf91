"""How large an upload may be. Twenty years of 5-minute data (2.1 million rows) fit with room to spare."""

from dataclasses import dataclass

from forecasting.errors import TooLarge

MAX_BYTES = 256 * 2**20
MAX_UNPACKED_BYTES = 512 * 2**20
MAX_ROWS = 5_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 50_000_000
MAX_SERIES = 20_000
MAX_RUNS = 50_000
"""Weather forecast runs: over five years of hourly ones."""
MAX_JSON_DEPTH = 16
MAX_XML_DEPTH = 32
MAX_XML_TAGS = 10_000_000
MAX_FILES = 1_000
MAX_NESTING = 3
MAX_LINE = 2**20
MAX_WORKBOOK_MEMORY = 2 * 2**30
MAX_WORKBOOK_SECONDS = 100


@dataclass(frozen=True)
class Budget:
    """What one upload may unpack to. A smaller size also bounds formats in which a few bytes stand for many rows."""

    size: int

    @property
    def rows(self) -> int:
        return min(MAX_ROWS, self.size // 32)

    @property
    def cells(self) -> int:
        return min(MAX_CELLS, self.size // 8)

    @property
    def memory(self) -> int:
        """For a child process."""
        return min(MAX_WORKBOOK_MEMORY, 32 * self.size)


def check(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise TooLarge(f"The upload has more than {limit:,} {what}. Send it in smaller parts.")


def check_shape(rows: int, columns: int) -> None:
    check(rows, MAX_ROWS, "rows")
    check(columns, MAX_COLUMNS, "columns")
    check(rows * columns, MAX_CELLS, "cells")
