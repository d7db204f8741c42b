"""The menu entries that lock projects in or out."""

from PySide6.QtWidgets import QMenu

from mokp_gui.document.document import Document
from solver.table import edits


def add_lock_actions(menu: QMenu, document: Document, ids: list[int]) -> None:
    menu.addAction("Lock in", lambda: document.edit("lock", edits.set_lock(document.table, ids, "include")))
    menu.addAction("Lock out", lambda: document.edit("lock", edits.set_lock(document.table, ids, "exclude")))
    menu.addAction("Unlock", lambda: document.edit("lock", edits.set_lock(document.table, ids, None)))
