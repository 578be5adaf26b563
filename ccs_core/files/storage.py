"""Bytes from and to the disk, with errors that name the file."""

import gzip
import io
import os
import uuid
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .limits import MAX_BYTES, within

PathLike = str | os.PathLike[str]


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Put the file's name in front of any complaint about it."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def read_bytes(path: PathLike, limit: int = MAX_BYTES) -> bytes:
    with naming(str(path)):
        try:
            with Path(path).open("rb") as file:
                within(os.fstat(file.fileno()).st_size, limit, "bytes")
                content = file.read(limit + 1)
        except OSError as error:
            raise ValueError(f"cannot be read ({error.strerror})") from None
        except TypeError:
            raise ValueError("path must be text or a Path") from None
        within(len(content), limit, "bytes")
    return content


def unpacked(content: bytes) -> bytes:
    """The content of a gzip file, or `content` itself if it is not one."""
    if not content.startswith(b"\x1f\x8b"):
        return content
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise ValueError(f"the gzip file is damaged ({error})") from None
    within(len(content), MAX_BYTES, "bytes when unpacked")
    return content


def write_whole(files: dict[Path, str]) -> None:
    """Write every file in full before any replaces its predecessor, so that a failure loses nothing."""
    drafts = {path: path.parent / f".{path.name}.{uuid.uuid4().hex[:8]}.tmp" for path in files}
    try:
        for path, text in files.items():
            with drafts[path].open("x", encoding="utf-8", newline="") as draft:
                draft.write(text)
                draft.flush()
                os.fsync(draft.fileno())
        for path in files:
            drafts[path].replace(path)
    except OSError as error:
        raise ValueError(f"{path}: cannot be written ({error.strerror})") from None
    finally:
        for leftover in drafts.values():
            if os.path.exists(leftover):
                leftover.unlink()
