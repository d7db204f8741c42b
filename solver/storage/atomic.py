"""Writes a file whole or not at all."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from solver.errors import InputError
from solver.storage.held import OPEN_ELSEWHERE, is_held, patiently


def write_atomically(path: Path, content: bytes, like: Path | None = None) -> None:
    """A full disk or a kill leaves the old file as it was.

    The new one gets the owner, group and permissions of the old, or of `like`, where the system allows.
    """
    target = Path(os.path.realpath(path))
    temporary = target.parent / f".{target.name[:60]}.{secrets.token_hex(4)}.tmp"
    try:
        if not target.name or (path.exists() and not path.is_file()):  # Windows's NUL resolves to no name
            path.write_bytes(content)  # a device or a pipe, which must not be replaced
            return
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(0, "The file is read-only")
        with temporary.open("xb") as file:
            _copy_access(like or target, temporary)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if patiently(temporary.read_bytes) != content:
            raise OSError(0, "What was written reads back differently")
        patiently(lambda: os.replace(temporary, target))
    except OSError as error:
        if is_held(error, target):
            raise InputError(f"{path} could not be written: {OPEN_ELSEWHERE}. Nothing was changed.") from None
        raise InputError(
            f"{path} could not be written: {error.strerror or error}. Nothing was changed. "
            "Choose another place, free some space, or close the program that has it open."
        ) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def _copy_access(source: Path, copy: Path) -> None:
    with suppress(OSError):
        status = source.stat()
        if hasattr(os, "chown"):
            # One at a time: anyone may give a file to their own groups, but few to another owner.
            for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
                with suppress(OSError):
                    os.chown(copy, owner, group)
        shutil.copystat(source, copy)  # access lists too
