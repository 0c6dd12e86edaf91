"""The folder, or the fsspec URL, to which issued forecasts are written."""

import contextlib
import glob
import secrets
from pathlib import Path
from typing import Any

import fsspec

from service.errors import CannotStart
from service.storage.artifacts import drafting

_OBJECT_STORES = frozenset({"s3", "s3a", "gs", "gcs", "az", "abfs", "abfss"})
"""There an object appears only once it is whole, and a rename would be a second upload."""


def require_driver(url: str) -> None:
    if "://" in url:
        try:
            fsspec.get_filesystem_class(url.partition("://")[0])
        except (ImportError, ValueError) as error:
            raise CannotStart(f"CLEARLOAD_EXPORT_URL cannot be used: {str(error).splitlines()[0]}") from None


def write(url: str, name: str, content: bytes, *, tidy: bool = False) -> None:
    """The file appears whole or not at all. ``tidy`` first removes the drafts that a killed attempt left."""
    if "://" in url:
        _write_remote(url, name, content, tidy)
        return
    # The folder is never created here, since a share that is not mounted would then fill the local disk unseen.
    for draft in Path(url).glob(f"{glob.escape(name)}.*.part") if tidy else ():
        draft.unlink(missing_ok=True)
    with drafting(Path(url) / name) as draft:
        draft.write_bytes(content)


def _write_remote(url: str, name: str, content: bytes, tidy: bool) -> None:
    is_object_store = url.partition("://")[0] in _OBJECT_STORES
    # A session that is kept would not survive a restart of its server.
    files: Any
    files, folder = fsspec.url_to_fs(url, skip_instance_cache=not is_object_store, use_listings_cache=False)
    target = f"{folder.rstrip('/')}/{name}"
    if is_object_store:
        files.pipe_file(target, content)
        return
    for left in files.glob(f"{target}.*.part") if tidy else ():
        files.rm_file(left)
    draft = f"{target}.{secrets.token_hex(4)}.part"
    try:
        files.pipe_file(draft, content)
        files.mv(draft, target)
    except Exception:
        with contextlib.suppress(Exception):
            files.rm_file(draft)
        raise
