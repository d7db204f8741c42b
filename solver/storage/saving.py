"""Saves a project so that neither the old file nor the new work can be lost."""

import os
from dataclasses import replace
from pathlib import Path

from solver.errors import InputError
from solver.limits import MAX_FILE_BYTES
from solver.project.decision import Work
from solver.storage.atomic import write_atomically
from solver.storage.project_file import dump_work, load_work


def backup_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.bak")


def save_work(path: Path, work: Work) -> list[str]:
    """Write the work, once it is known to open again, and keep the file that it replaces. Returns notices."""
    content, notices = content_to_save(work)
    try:
        old = path.read_bytes() if path.is_file() and os.access(path, os.W_OK) else b""
        if old and old != content:
            write_atomically(backup_of(path), old, like=path)
    except (OSError, InputError):
        notices.append(f"The version before could not be kept as {backup_of(path).name}.")
    write_atomically(path, content)
    return notices


def content_to_save(work: Work) -> tuple[bytes, list[str]]:
    """A front can be computed again, so one that stands in the way is left out and the rest saved."""
    bare = replace(work, result=None, previous=None)
    fault = ""
    for part, kept in (("", work), ("previous front", replace(work, previous=None)), ("front", bare)):
        content = dump_work(kept)
        notices = [f"Saved without the {part}, with which the file {fault}."] if part else []
        if not (fault := _fault_of(content)):
            return content, notices
    raise InputError(f"The project was not saved, since the file {fault}. Nothing was changed. Export your work.")


def _fault_of(content: bytes) -> str:
    if len(content) > MAX_FILE_BYTES:
        return "would be over the 100 MB that can be opened"
    try:
        work, notices = load_work(content)
    except InputError:
        return "would not open again"
    return "would not open again as it was saved" if notices or dump_work(work) != content else ""
