"""The child process that parses a Parquet file. It imports nothing of the package, so that it starts at once.

It reads the file from standard input and writes marshalled values: the name and kind of each column, a list of
columns for each batch of rows, and None. A kind is "number", "text", or a unit of time with "Z" if it is UTC.
"""

import contextlib
import io
import marshal
import sys
from typing import Any

UNREADABLE = 3
TOO_LARGE = 4

_BATCH_CELLS = 2**18


def _kind(datatype: Any) -> str | None:
    """None for lists, structs and bytes, which no reading is."""
    from arro3.core import DataType

    if DataType.is_timestamp(datatype):
        return str(datatype.time_unit) + ("Z" if datatype.tz else "")
    if DataType.is_numeric(datatype):
        return "number"
    is_bytes = DataType.is_binary(datatype) or DataType.is_large_binary(datatype)
    is_opaque = is_bytes or DataType.is_fixed_size_binary(datatype) or DataType.is_binary_view(datatype)
    return None if is_opaque or DataType.is_nested(datatype) or DataType.is_duration(datatype) else "text"


def _cells(array: Any, kind: str) -> list[Any]:
    from arro3.core import DataType

    if kind == "text" or DataType.is_float32(array.type):
        # By way of text, a float32's 8.511 stays 8.511, and does not become 8.51100063.
        array = array.cast(DataType.string())
    if kind != "text":
        array = array.cast(DataType.float64() if kind == "number" else DataType.int64())
    return list(array.to_pylist())


def _write(content: bytes, rows_left: int, cells_left: int, bytes_left: int, most_columns: int) -> None:
    from arro3.io import read_parquet

    schema = read_parquet(io.BytesIO(content)).schema
    if len(schema) > most_columns:
        raise MemoryError
    kinds = {place: kind for place, datatype in enumerate(schema.types) if (kind := _kind(datatype))}
    size = _BATCH_CELLS // max(len(schema), 1)
    # A few bytes can stand for millions of rows, so they are counted before any is handed over.
    for batch in read_parquet(io.BytesIO(content), batch_size=size):
        rows_left, cells_left = rows_left - batch.num_rows, cells_left - batch.num_rows * len(schema)
        if min(rows_left, cells_left) < 0:
            raise MemoryError
    marshal.dump([(schema.names[place], kind) for place, kind in kinds.items()], sys.stdout.buffer)
    for batch in read_parquet(io.BytesIO(content), batch_size=size):
        packed = marshal.dumps([_cells(batch.column(place), kind) for place, kind in kinds.items()])
        if (bytes_left := bytes_left - len(packed)) < 0:
            raise MemoryError
        marshal.dump(packed, sys.stdout.buffer)
    marshal.dump(None, sys.stdout.buffer)


def main(memory: int, rows: int, cells: int, size: int, columns: int) -> int:
    import arro3.io  # noqa: F401 (a missing package must not pass for a damaged file)

    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    try:
        _write(sys.stdin.buffer.read(), rows, cells, size, columns)
    except MemoryError:
        return TOO_LARGE
    except BaseException:  # A panic in the parser is not an Exception.
        return UNREADABLE
    return 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
