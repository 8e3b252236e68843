"""Replacing a file whole or not at all."""

import errno
import os
import shutil
import time
from contextlib import suppress
from pathlib import Path

from rcmcbr.errors import RcmcbrError

# On Windows a reader or a virus scanner holds a file for a moment and blocks its replacement.
_REPLACE_DELAYS = (0.02, 0.1, 0.3, 0.6)


def write_atomically(path: Path, data: bytes) -> None:
    """When this returns the data is on disk. If it raises, an earlier file is as it was."""
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{target.name}.{os.urandom(4).hex()}.tmp")
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "the file is read-only")
        with scratch.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, scratch)
        _replace(scratch, target)
    except OSError as error:
        raise save_failure(path, error) from error
    finally:
        with suppress(OSError):
            scratch.unlink(missing_ok=True)
    _sync_folder(target.parent)


def save_failure(path: Path, error: OSError) -> RcmcbrError:
    """Why a file could not be saved, and what to do about it."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        advice = "the disk is full. Free some space"
    elif isinstance(error, PermissionError) or error.errno in (errno.EROFS, errno.EBUSY):
        advice = (
            "it is open in another program, or it or its folder is read-only. "
            "Close it in Excel or get write access"
        )
    elif isinstance(error, FileNotFoundError | NotADirectoryError):
        advice = "its folder does not exist. Create the folder"
    elif isinstance(error, IsADirectoryError):
        advice = "it is a folder. Give a file name"
    else:
        advice = f"{error.strerror or error}. Check the drive"
    return RcmcbrError(
        f"Cannot save {path}: {advice}, then try again. Nothing was changed.", title="Not saved"
    )


def _replace(scratch: Path, target: Path) -> None:
    for delay in _REPLACE_DELAYS:
        try:
            scratch.replace(target)
        except PermissionError:
            time.sleep(delay)
        else:
            return
    scratch.replace(target)


def _sync_folder(folder: Path) -> None:
    """Make the rename itself durable. Windows and some shares cannot, and do not need to."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
