"""Writing a file so that a reader finds the old one or the whole new one, whatever happens."""

import gzip
import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, cast

from ..base.errors import InputError

_PARTIAL = ".partial"
_TEMPORARY = ".modmax-"  # hidden, so that no wildcard picks it up
_GZIP_LEVEL = 1  # several times faster than the default, and a signal leaves only two seconds
_DESCRIPTORS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/")  # files that are already open


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Give a file that takes the place of `path` if the block ends without an exception.

    A symbolic link is followed, a device or FIFO is written directly, and `.gz` compresses.
    """
    try:
        with path.open("ab") if is_stream(path) else _renamed(_real(path)) as file:
            if path.name.removesuffix(_PARTIAL).endswith(".gz"):
                with gzip.GzipFile("", "wb", _GZIP_LEVEL, file, mtime=0) as packed:
                    yield cast(BinaryIO, packed)
            else:
                yield file
    except OSError as error:
        if error.filename is None or _TEMPORARY in f"{error.filename} {error.filename2}":
            raise OSError(error.errno, error.strerror, str(path)) from error
        raise


def partial_path(path: Path) -> Path:
    """Where an interrupted answer goes, so that make does not take it for the finished one."""
    return path if is_stream(path) else path.with_name(path.name + _PARTIAL)


def require_writable(path: Path) -> None:
    """Refuse a target that `replacing` could not write, before any work is spent on it."""
    try:
        if is_stream(path):
            folder = None
        elif not (folder := _real(path).parent).is_dir():
            raise InputError(f"cannot write {path}: there is no folder {folder}")
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder; name a file in it")
    if path.exists() and not os.access(path, os.W_OK):
        raise InputError(f"cannot write {path}: it is read-only")
    if folder and not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"cannot write {path}: the folder {folder} is read-only")


def is_stream(path: Path) -> bool:
    """Whether `path` is a device, a FIFO or an open descriptor, which cannot be replaced."""
    try:
        return not stat.S_ISREG(path.stat().st_mode) or str(path).startswith(_DESCRIPTORS)
    except FileNotFoundError:
        return False


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


@contextmanager
def _renamed(target: Path) -> Iterator[BinaryIO]:
    temporary = target.with_name(f"{_TEMPORARY}{os.urandom(8).hex()}.tmp")
    nameless = _nameless_file(target.parent)
    try:
        with nameless or temporary.open("xb") as file:
            with suppress(
                FileNotFoundError, PermissionError
            ):  # a new file, or a disk without modes
                os.fchmod(file.fileno(), stat.S_IMODE(target.stat().st_mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
            if nameless:
                # Only when given a descriptor, here unused, does Python follow the link in /proc.
                os.link(f"/proc/self/fd/{file.fileno()}", temporary, src_dir_fd=file.fileno())
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)


def _nameless_file(folder: Path) -> BinaryIO | None:
    """A file that even SIGKILL cannot leave behind, where the system has such files."""
    if hasattr(os, "O_TMPFILE") and Path("/proc/self/fd").is_dir():
        with suppress(OSError):
            return os.fdopen(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb")
    return None


def require_separate(paths: Iterable[Path | None], called: str) -> None:
    """Refuse, before any work, files that cannot be written or would overwrite one another."""
    written = [path for path in paths if path]
    for path in written:
        require_writable(path)
    real = [os.path.realpath(path) for path in written if not is_stream(path)]
    if len(set(real)) < len(real):
        raise InputError(f"{called} each need a file of their own")
