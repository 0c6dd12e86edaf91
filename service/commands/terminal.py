"""What the engineer's subcommands show. Results go to standard output, and all else to standard error."""

import contextlib
import io
import json
import os
import re
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import click

_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def harmless(text: str) -> str:
    """Spells out whatever a terminal would obey: names and reasons come from files and from other users."""
    return _UNSAFE.sub(lambda found: ascii(found[0])[1:-1], text)


class Failure(click.ClickException):
    """Ends the command with status 1."""

    def __init__(self, detail: str, code: str | None = None) -> None:
        super().__init__(harmless(f"{detail} [{code}]" if code else detail))
        self.detail, self.code = detail, code


def say(text: str = "") -> None:
    click.echo(harmless(text.removesuffix("\n")))


def note(text: str) -> None:
    click.echo(harmless(text), err=True)


def warn(warnings: Iterable[Mapping[str, Any]]) -> None:
    for warning in warnings:
        note(f"Warning: {warning['detail']}")


def some(names: Sequence[str], most: int = 20) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def json_text(value: Any) -> str:
    return json.dumps(value, indent=2) + "\n"


def deliver(text: str, path: Path | None) -> None:
    """To standard output, or to a file that a reader finds whole or not at all."""
    if path is None or path == Path("-"):
        say(text)
        return
    try:
        _write(path, text.encode(errors="backslashreplace"))
    except OSError as error:
        raise Failure(f"Could not write {path}: {error.strerror}.") from error
    note(f"Wrote {path}")


def _write(path: Path, content: bytes) -> None:
    if path.exists() and not path.is_file():
        # A device or a pipe cannot be replaced by renaming.
        path.write_bytes(content)
        return
    # click's atomic files are moved into place even after a failed write.
    target = path.resolve()
    draft = target.with_name(f".clearload-{os.getpid()}.part")
    try:
        draft.write_bytes(content)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def number(value: float | None, digits: int = 3) -> str:
    """With this many significant digits, and all of its whole part."""
    if value is None:
        return "-"
    return f"{value:,.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:z#.{digits}g}"


def show_table(header: Sequence[str], rows: Iterable[Sequence[object]], labels: int = 1) -> None:
    """The first ``labels`` columns are text, and the rest numbers."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for place, name in enumerate(header):
        table.add_column(Text(harmless(name)), justify="left" if place < labels else "right")
    for row in rows:
        table.add_row(*(Text(harmless(str(cell))) for cell in row))
    # A narrow terminal may wrap the lines, but no digit is ever cut off.
    drawn = io.StringIO()
    Console(file=drawn, width=10_000, color_system=None).print(table)
    say("\n".join(line.rstrip() for line in drawn.getvalue().splitlines()))


@contextlib.contextmanager
def progress_bar(title: str) -> Iterator[Callable[..., None]]:
    """Yields a function of the share done and, optionally, a new title. Only a terminal gets a bar."""
    if not sys.stderr.isatty():
        yield lambda *_: None
        return
    from rich import progress
    from rich.console import Console

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(harmless(title), total=1)
        yield lambda share, text=title: bar.update(task, completed=share, description=harmless(text))
