"""Keeps a copy of unsaved work, and offers it back after a crash."""

import json
import uuid
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from mokp_gui import places
from mokp_gui.document.background import wait_for
from mokp_gui.document.document import Document
from mokp_gui.document.jobs import Job
from mokp_gui.widgets.dialogs import ask, telling
from solver.session.decision import Decision
from solver.storage.atomic import write_atomically
from solver.storage.project_file import dump_decision, load_decision

_DELAY = 700  # milliseconds


class Recovery(QObject):
    """A copy belongs to the window that holds its lock. One whose owner has died is offered back."""

    failed = Signal(str)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._folder = places.data_folder() / "recovery"
        self._copy = self._folder / f"{uuid.uuid4().hex}.mokp"
        self._lock = _lock_of(self._copy)
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
        self._lock.tryLock(0)
        self._kept: object = None
        self._writer = Job(document, needs_solver=False)
        self._writer.failed.connect(self._report_failure)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY)
        self._timer.timeout.connect(self._update)
        document.changed.connect(self._schedule)
        document.leaving.connect(self._forget)

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _update(self) -> None:
        document, copy = self._document, self._copy
        decision, about = document.decision, {"name": document.name, "path": str(document.path or "")}
        state = (replace(decision, intent=decision.intent.picking(None)), about, document.unsaved)
        if document.dragging or state == self._kept:
            return
        self._kept = state
        self._writer.start((lambda _: _write(copy, decision, about)) if document.unsaved else (lambda _: _remove(copy)))

    def _forget(self) -> None:
        self._kept = None

    def _report_failure(self) -> None:
        self.failed.emit("No recovery copy can be kept, so save often.")

    def offer(self) -> bool:
        """Whether work was recovered."""
        for copy in sorted(self._folder.glob("*.mokp")):
            lock = _lock_of(copy)
            if copy != self._copy and lock.tryLock(0):
                recovered = self._offer(copy)
                lock.unlock()
                if recovered:
                    return True
        return False

    def _offer(self, copy: Path) -> bool:
        about = {"name": "Untitled", "path": ""}
        with suppress(OSError, ValueError):
            about |= json.loads(copy.with_suffix(".json").read_bytes())
        text = f'{places.TITLE} closed unexpectedly, with unsaved changes to "{about["name"]}".'
        answer = ask(self._window, "Recover unsaved work", text, "Recover", "Discard", "Ask next time")
        if answer == "Recover":
            with telling(self._window, "Cannot recover"):
                decision = wait_for(self._window, "Recovering…", lambda: load_decision(copy.read_bytes())[0].prepared())
                _write(self._copy, decision, about)
                self._document.open(
                    decision, about["name"], Path(about["path"]) if about["path"] else None, unsaved=True
                )
                _remove(copy)
                return True
        elif answer == "Discard":
            _remove(copy)
        return False

    def close(self) -> None:
        self._document.changed.disconnect(self._schedule)
        self._timer.stop()
        self._writer.close()
        _remove(self._copy)
        self._lock.unlock()


def _lock_of(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock


def _write(copy: Path, decision: Decision, about: dict[str, str]) -> None:
    write_atomically(copy.with_suffix(".json"), json.dumps(about).encode())
    write_atomically(copy, dump_decision(decision))


def _remove(copy: Path) -> None:
    with suppress(OSError):
        copy.unlink()
        copy.with_suffix(".json").unlink()
