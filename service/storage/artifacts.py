"""Files that belong to rows: models and the points of backtests. They are kept in a folder, or on S3."""

import contextlib
import hashlib
import logging
import os
import secrets
import shutil
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import fsspec

from service.errors import CannotStart, Conflict

log = logging.getLogger(__name__)

MARKER = ".clearload-store"
"""A share that is not mounted looks like an empty folder, and only the absence of this file shows it."""


def series_folder(series_key: int) -> str:
    return f"series/{series_key}"


class ArtifactStore:
    """A store that is unreachable raises OSError."""

    def __init__(self, url: str) -> None:
        self._files = _Bucket(url) if url.startswith("s3://") else _Folder(Path(url))

    def prepare(self) -> None:
        if not self.holds(MARKER):
            self._files.write(MARKER, b"")

    def holds(self, path: str) -> bool:
        try:
            self._files.read(path)
        except (FileNotFoundError, NotADirectoryError):
            return False
        return True

    def check(self) -> None:
        self._files.read(MARKER)

    def write(self, path: str, content: bytes) -> str:
        """The file appears whole or not at all. Returns its SHA-256."""
        self.check()
        self._files.write(path, content)
        return hashlib.sha256(content).hexdigest()

    def read(self, path: str, sha256: str, remedy: str) -> bytes:
        """The very bytes that were written. Loading a joblib file can run code, so no others may get that far."""
        try:
            content = self._files.read(path)
        except FileNotFoundError:
            self.check()
            raise Conflict(f"The file {path} is missing. {remedy}", code="missing_artifact") from None
        if hashlib.sha256(content).hexdigest() != sha256:
            raise Conflict(f"The file {path} is damaged. {remedy}", code="damaged_artifact")
        return content

    def read_unchecked(self, path: str) -> bytes:
        """For a file that no row names, and that holds nothing that could run."""
        return self._files.read(path)

    def delete(self, path: str) -> None:
        """Removes a file or a folder. Its row has gone already, so a failure only wastes space."""
        try:
            with contextlib.suppress(FileNotFoundError):
                self._files.delete(path)
        except OSError as error:
            log.warning("Could not remove %s: %s", path, error)


class _Folder:
    def __init__(self, root: Path) -> None:
        self._root = root

    def read(self, path: str) -> bytes:
        return (self._root / path).read_bytes()

    def write(self, path: str, content: bytes) -> None:
        target = self._root / path
        target.parent.mkdir(parents=True, exist_ok=True)
        with drafting(target) as draft:
            draft.write_bytes(content)
        for folder in Path(path).parents[1:]:
            _sync(self._root / folder)

    def delete(self, path: str) -> None:
        target = self._root / path
        if target.is_dir():
            shutil.rmtree(target)
        else:
            target.unlink()


class _Bucket:
    def __init__(self, url: str) -> None:
        self._root = url.removeprefix("s3://")

    @cached_property
    def _s3(self) -> Any:
        """Made on first use, since it cannot cross a fork."""
        limits = {"connect_timeout": 3, "read_timeout": 20, "retries": {"total_max_attempts": 2}}
        try:
            s3 = fsspec.filesystem("s3", skip_instance_cache=True, use_listings_cache=False, config_kwargs=limits)
        except ImportError:
            raise CannotStart('An s3:// artifact store needs the extra "s3": pip install ".[s3]".') from None
        s3.retries = 2
        return s3

    def read(self, path: str) -> bytes:
        with self._connected() as s3:
            return bytes(s3.cat_file(f"{self._root}/{path}"))

    def write(self, path: str, content: bytes) -> None:
        with self._connected() as s3:
            s3.pipe_file(f"{self._root}/{path}", content)

    def delete(self, path: str) -> None:
        with self._connected() as s3:
            s3.rm(f"{self._root}/{path}", recursive=True)

    @contextlib.contextmanager
    def _connected(self) -> Iterator[Any]:
        s3 = self._s3
        try:
            yield s3
        except OSError:
            raise
        except Exception as error:
            # s3fs translates what S3 answers, but not the many errors of botocore and aiohttp when nothing answers.
            raise OSError(f"S3 failed: {error}") from error


@contextlib.contextmanager
def drafting(target: Path) -> Iterator[Path]:
    """A path to write to. On leaving, the file takes the target's place in one step, and would survive a power cut."""
    draft = target.with_name(f"{target.name}.{secrets.token_hex(4)}.part")
    try:
        yield draft
        _sync(draft)
        draft.replace(target)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
    _sync(target.parent)


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
