"""The backup file, which depends on no kind of database.

It is a ZIP archive. ``manifest.json`` gives the format's number, the schema's revision, and the columns, row count and
SHA-256 of each table. ``tables/NAME.jsonl`` holds one JSON array a row, with bytes in base64. ``artifacts/PATH`` holds
each file that a row names.
"""

import contextlib
import hashlib
import json
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import cattrs

from forecasting.errors import InvalidInput
from service.storage.artifacts import drafting
from service.storage.ids import PATTERN

FORMAT = 1

_MANIFEST = "manifest.json"
_MAX_MANIFEST_BYTES = 2**28
_ARTIFACT_PATH = re.compile(f"(series/[0-9]+|lent)(/{PATTERN})+")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError, cattrs.BaseValidationError)


@dataclass(frozen=True)
class TableEntry:
    columns: list[str]
    rows: int
    sha256: str
    last_key: int
    """The highest key ever given out, which may be that of a deleted row."""


@dataclass
class Manifest:
    revision: str
    created_at: int
    format: int = FORMAT
    tables: dict[str, TableEntry] = field(default_factory=dict)
    artifacts: dict[str, str] = field(default_factory=dict)
    """The SHA-256 of each, by path."""
    skipped: list[str] = field(default_factory=list)
    """The artifacts that were missing or damaged when the backup was made."""


class ArchiveWriter:
    def __init__(self, file: zipfile.ZipFile, manifest: Manifest) -> None:
        self._file, self.manifest = file, manifest

    def add_table(self, name: str, columns: list[str], rows: Iterable[Sequence[Any]], last_key: int) -> None:
        digest, count = hashlib.sha256(), 0
        with self._file.open(f"tables/{name}.jsonl", "w", force_zip64=True) as member:
            for row in rows:
                line = json.dumps(row, separators=(",", ":")).encode() + b"\n"
                member.write(line)
                digest.update(line)
                count += 1
        self.manifest.tables[name] = TableEntry(columns, count, digest.hexdigest(), last_key)

    def add_artifact(self, path: str, content: bytes) -> None:
        self._file.writestr(f"artifacts/{path}", content)
        self.manifest.artifacts[path] = hashlib.sha256(content).hexdigest()


class ArchiveReader:
    def __init__(self, file: zipfile.ZipFile) -> None:
        self._file = file
        if file.getinfo(_MANIFEST).file_size > _MAX_MANIFEST_BYTES:
            raise ValueError("its manifest is too large")
        stated = json.loads(file.read(_MANIFEST))
        if not isinstance(stated, dict) or stated["format"] != FORMAT:
            raise ValueError("this release does not know its format")
        self.manifest = cattrs.structure(stated, Manifest)

    def rows(self, table: str) -> Iterator[list[Any]]:
        with self._file.open(f"tables/{table}.jsonl") as member:
            yield from map(json.loads, member)

    def artifact(self, path: str) -> bytes:
        return self._file.read(f"artifacts/{path}")

    def verify(self) -> None:
        for path in (*self.manifest.artifacts, *self.manifest.skipped):
            if not _ARTIFACT_PATH.fullmatch(path):
                raise ValueError(f"{path[:100]!r} is no place for an artifact")
        expected = {f"tables/{name}.jsonl": table.sha256 for name, table in self.manifest.tables.items()}
        expected |= {f"artifacts/{path}": sha256 for path, sha256 in self.manifest.artifacts.items()}
        for name, sha256 in expected.items():
            with self._file.open(name) as member:
                if hashlib.file_digest(member, "sha256").hexdigest() != sha256:  # type: ignore[call-overload]
                    raise ValueError(f"{name} does not match its checksum")


@contextlib.contextmanager
def writing(path: Path, manifest: Manifest) -> Iterator[ArchiveWriter]:
    """The file appears only once it is whole and has been read back. Only its owner may read it."""
    with drafting(path) as draft:
        draft.touch(0o600, exist_ok=False)
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
            yield ArchiveWriter(file, manifest)
            file.writestr(_MANIFEST, json.dumps(asdict(manifest), indent=1))
        with reading(draft):
            pass


@contextlib.contextmanager
def reading(path: Path) -> Iterator[ArchiveReader]:
    """Every byte has been checked on entry."""
    with path.open("rb") as raw, contextlib.ExitStack() as opened:
        try:
            archive = ArchiveReader(opened.enter_context(zipfile.ZipFile(raw)))
            archive.verify()
        # A damaged offset makes zipfile seek before the start of the file, which is an OSError.
        except (*_DAMAGE, OSError) as error:
            raise damaged(str(error)) from error
        yield archive


def damaged(reason: str) -> InvalidInput:
    detail = f"The file is damaged, or is no backup that this release can read ({reason[:200]}). Nothing was changed."
    return InvalidInput(detail, code="damaged_backup")
