"""Saves a project so that neither the old file nor the new work can be lost."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from solver.errors import InputError
from solver.session.decision import Decision
from solver.session.scenario import Scenario
from solver.session.shortlist import with_marked
from solver.sizes import MAX_FILE_BYTES
from solver.storage.atomic import write_atomically
from solver.storage.held import patiently
from solver.storage.project_file import dump_decision, load_decision


def backup_of(path: Path) -> Path:
    return path.with_name(f"{path.name}.bak")


def fingerprint_of(path: Path) -> str | None:
    """Tells whether a file has changed. It goes by content, since sync clients change times. None if unreadable."""
    try:
        if path.is_file() and path.stat().st_size <= MAX_FILE_BYTES:
            return hashlib.sha256(patiently(path.read_bytes)).hexdigest()
    except OSError:
        pass
    return None


def save_decision(path: Path, decision: Decision) -> list[str]:
    """Write the work, once it is known to open again, and then keep the file that it replaced. Returns notices."""
    content, notices = content_to_save(decision)
    not_kept = f"The version before could not be kept as {backup_of(path).name}."
    try:
        old = patiently(path.read_bytes) if path.is_file() else b""
    except OSError:
        old = b""
        notices.append(not_kept)
    write_atomically(path, content)
    if old and old != content:
        try:
            write_atomically(backup_of(path), old, like=path)
        except InputError:
            notices.append(not_kept)
    return notices


def content_to_save(decision: Decision) -> tuple[bytes, list[str]]:
    """A front can be computed again, so one that stands in the way is left out and the rest saved."""
    fault = ""
    for part, kept in _ever_smaller(decision):
        content = dump_decision(kept)
        notices = [f"Saved without the {part}, with which the file {fault}."] if part else []
        if not (fault := _fault_of(content)):
            return content, notices
    raise InputError(f"The project was not saved, since the file {fault}. Nothing was changed. Export your work.")


def _ever_smaller(decision: Decision) -> Iterator[tuple[str, Decision]]:
    yield "", decision
    yield "previous front", replace(decision, previous=None)
    bare = tuple(_without_front(decision.showing(place)) for place in range(len(decision.scenarios)))
    if decision.others:
        yield (
            "fronts of the other scenarios",
            replace(decision, previous=None, others=decision.showing(decision.place, bare).others),
        )
    yield "front" + "s" * bool(decision.others), replace(decision.showing(decision.place, bare), previous=None)


def _without_front(decision: Decision) -> Scenario:
    """A choice that was only selected is marked, so that it stays."""
    entries = decision.shortlist if decision.choice is None else with_marked(decision)
    return replace(decision.scenarios[decision.place], shortlist=entries, result=None)


def _fault_of(content: bytes) -> str:
    if len(content) > MAX_FILE_BYTES:
        return "would be over the 100 MB that can be opened"
    try:
        decision, notices = load_decision(content)
    except InputError:
        return "would not open again"
    return "would not open again as it was saved" if notices or dump_decision(decision) != content else ""
