"""Writing a file so that it is either whole or as it was before."""

import errno
import os
import shutil
import time
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from cdvec.model.errors import CancelledError, CdvecError

_PARTIAL_PREFIX = ".cdvec-partial-"
_ABANDONED_AFTER_S = 24 * 3600
# On Windows, a virus scanner or a sync client holds a new file for a moment.
_PAUSES_S = (0.02, 0.1, 0.3)
_READ_ONLY = "it or its folder is read-only, or another program has it open. Choose another place"
_FULL = "the disk is full. Free some space, or choose another disk"
_NO_FOLDER = "its folder does not exist. Choose another place"
_CAUSES = {
    errno.ENOSPC: _FULL,
    errno.EDQUOT: _FULL,
    errno.EFBIG: _FULL,
    errno.EACCES: _READ_ONLY,
    errno.EPERM: _READ_ONLY,
    errno.EROFS: _READ_ONLY,
    errno.ENOENT: _NO_FOLDER,
    errno.ENOTDIR: _NO_FOLDER,
    errno.EISDIR: "a folder has that name. Choose another name",
}


def real_path(path: Path) -> Path:
    """Make a path absolute and follow its links, as far as the drive allows.

    On some of Windows' virtual drives, such as Cryptomator's and rclone's, `Path.resolve` raises.
    """
    try:
        return Path(os.path.realpath(path))
    except OSError:
        return Path(os.path.normpath(path.absolute()))


@contextmanager
def atomic_write(path: Path) -> Iterator[Path]:
    """Give an empty file to write to, with `path`'s extension, and then put it in `path`'s place.

    Close it within the block. An `OSError` becomes a `CdvecError`, and leaves `path` untouched.
    """
    target = real_path(path)
    partial = target.parent / f"{_PARTIAL_PREFIX}{uuid.uuid4().hex[:12]}{target.suffix}"
    try:
        _require_replaceable(target)
        partial.touch(exist_ok=False)
        yield partial
        with partial.open("r+b") as file:
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, partial)
        _replace(partial, target)
    except OSError as error:
        cause = _CAUSES.get(error.errno or 0, f"{error.strerror or error}. Choose another place")
        raise CdvecError(f"“{path.name}” could not be written: {cause}.") from error
    finally:
        with suppress(OSError):
            partial.unlink()
    _tidy(target.parent)


def require_writable(path: Path) -> None:
    """Raise what `atomic_write` would, ahead of long work, and leave `path` as it is."""
    with suppress(CancelledError), atomic_write(path):
        raise CancelledError


def refuse_to_overwrite(path: Path, recordings: Iterable[Path]) -> None:
    """Raise if `path` is one of the recordings, even under another name."""
    for recording in recordings:
        with suppress(OSError):
            if path.samefile(recording):
                raise CdvecError(
                    f"“{path.name}” is one of the recordings, and those are never overwritten. "
                    "Choose another name."
                )


def _require_replaceable(target: Path) -> None:
    """Refuse a read-only file, a folder or a device, which a rename would replace regardless."""
    if target.is_dir():
        raise OSError(errno.EISDIR, "")
    if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
        raise OSError(errno.EACCES, "")


def _replace(partial: Path, target: Path) -> None:
    for pause in _PAUSES_S:
        with suppress(PermissionError):
            partial.replace(target)
            return
        time.sleep(pause)
    partial.replace(target)


def _tidy(folder: Path) -> None:
    """Remove what killed processes left behind."""
    with suppress(OSError):
        for leftover in folder.glob(f"{_PARTIAL_PREFIX}*"):
            if time.time() - leftover.stat().st_mtime > _ABANDONED_AFTER_S:
                leftover.unlink()
