"""Files that belong to rows: models and the points of backtests."""

import contextlib
import hashlib
import logging
import os
from pathlib import Path

import fsspec
from fsspec.implementations.local import LocalFileSystem

from service.errors import Conflict

log = logging.getLogger(__name__)


def series_folder(series_key: int) -> str:
    return f"series/{series_key}"


class ArtifactStore:
    def __init__(self, url: str) -> None:
        self._files, self._root = fsspec.url_to_fs(url)

    def write(self, path: str, content: bytes) -> str:
        """The file appears whole or not at all. Returns its SHA-256."""
        if isinstance(self._files, LocalFileSystem):
            _write_durably(Path(self._root, path), content)
        else:
            self._files.pipe_file(f"{self._root}/{path}", content)
        return hashlib.sha256(content).hexdigest()

    def read(self, path: str, sha256: str, remedy: str) -> bytes:
        """The very bytes that were written. Loading a joblib file can run code, so no others may get that far."""
        try:
            content: bytes = self._files.cat_file(f"{self._root}/{path}")
        except FileNotFoundError:
            raise Conflict(f"The file {path} is missing. {remedy}", code="missing_artifact") from None
        if hashlib.sha256(content).hexdigest() != sha256:
            raise Conflict(f"The file {path} is damaged. {remedy}", code="damaged_artifact")
        return content

    def delete(self, path: str) -> None:
        """Removes a file or a folder. Its row has gone already, so a failure only wastes space."""
        try:
            with contextlib.suppress(FileNotFoundError):
                self._files.rm(f"{self._root}/{path}", recursive=True)
        except OSError as error:
            log.warning("Could not remove %s: %s", path, error)

    def check(self) -> None:
        """Raises OSError if the store is out of reach."""
        self._files.info(self._root)


def _write_durably(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.part")
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)
