"""Unpacks gzip and zip, and tells by content what kind of file each piece is."""

import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import IO

from forecasting.errors import InvalidInput
from forecasting.ingest import limits

_WORKBOOK_MEMBERS = {"xl/workbook.xml": "xlsx", "xl/workbook.bin": "xlsx", "content.xml": "ods"}
_XLS = (b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00")
_UNSUPPORTED = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"7z\xbc\xaf": "a 7z archive",
    b"Rar!": "a RAR archive",
    b"BZh9": "a bzip2 archive",
    b"\xfd7zXZ": "an xz archive",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive",
    b"SQLite format": "an SQLite database",
}
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError, ValueError, OverflowError)
_BLOCK = 2**22


@dataclass(frozen=True)
class File:
    content: bytes
    kind: str
    """text, xlsx, xls, ods or parquet."""
    name: str = ""
    """Its path in a zip archive."""
    compression: str | None = None


def unsupported(what: str) -> InvalidInput:
    detail = f"The file is {what}. Send CSV, xlsx, xls, ods, JSON, JSON Lines or Parquet, plain, gzipped or zipped."
    return InvalidInput(detail, code="unsupported_format")


def unpack(body: bytes, budget: limits.Budget) -> list[File]:
    limits.check(len(body), min(limits.MAX_BYTES, budget.size), "bytes")
    try:
        return list(_Unpacker(budget.size).files(body, "", None, 0))
    except InvalidInput:
        raise
    except _DAMAGE as error:
        detail = "The archive or workbook is damaged, cut short or encrypted. Export it again, and send it as binary."
        raise InvalidInput(detail, code="unreadable_file") from error


class _Unpacker:
    """Counts bytes and files over all levels, so that nesting does not multiply the limits."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._bytes = self._files = 0

    def files(self, content: bytes, name: str, compression: str | None, depth: int) -> Iterator[File]:
        limits.check(depth, limits.MAX_NESTING, "archives inside one another")
        if content.startswith(b"\x1f\x8b"):
            yield from self.files(self._gunzip(content), name, compression or "gzip", depth + 1)
        elif content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            yield from self._unzip(content, name, compression, depth)
        elif what := next((what for magic, what in _UNSUPPORTED.items() if content.startswith(magic)), None):
            # An archive may carry its documentation beside the data.
            if not name:
                raise unsupported(what)
        elif content[257:262] == b"ustar":
            raise unsupported("a tar archive")
        elif content.startswith(b"PAR1\x15") or (content.startswith(b"PAR1") and content.endswith(b"PAR1")):
            yield File(content, "parquet", name, compression)
        else:
            yield File(content, "xls" if content.startswith(_XLS) else "text", name, compression)

    def _spend(self, size: int) -> None:
        self._bytes += size
        limits.check(self._bytes, self._most_bytes, "bytes when unpacked")

    def _gunzip(self, content: bytes) -> bytes:
        # Measured first, so that a bomb is refused without ever being held in memory.
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as stream:
            while block := stream.read(_BLOCK):
                self._spend(len(block))
            stream.seek(0)
            return _read_all(stream)

    def _unzip(self, content: bytes, name: str, compression: str | None, depth: int) -> Iterator[File]:
        # zipfile builds an object for every entry before anything can be counted.
        limits.check(content.count(b"PK\x01\x02") // 10, limits.MAX_FILES, "files")
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
            self._spend(sum(member.file_size for member in members))
            kind = next((kind for path, kind in _WORKBOOK_MEMBERS.items() if path in archive.namelist()), None)
            if kind:
                yield File(content, kind, name, compression)
                return
            members = sorted(filter(_is_data, members), key=lambda member: member.filename)
            self._files += len(members)
            limits.check(self._files, limits.MAX_FILES, "files")
            for member in members:
                # zipfile bounds its output for these two methods only.
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise unsupported("a zip archive packed by a method other than deflate")
                with archive.open(member) as stream:
                    inner = _read_all(stream)
                yield from self.files(inner, f"{name}/{member.filename}".lstrip("/"), compression or "zip", depth + 1)


def _read_all(stream: IO[bytes] | gzip.GzipFile) -> bytes:
    """``stream.read()`` would hold everything twice: in blocks, and joined."""
    content = io.BytesIO()
    while block := stream.read(_BLOCK):
        content.write(block)
    return content.getvalue()


def _is_data(member: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(member.filename)
    return not (member.filename.endswith("/") or path.name.startswith((".", "~$")) or "__MACOSX" in path.parts)
