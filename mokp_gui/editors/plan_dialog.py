"""The name of a plan on the shortlist, and the note that says why it was chosen or not."""

from dataclasses import replace

from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from mokp_gui.document.document import Document
from mokp_gui.widgets.dialogs import FormDialog
from solver.choice.result import Entry
from solver.errors import InputError
from solver.session import shortlist


class PlanDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document, entry: Entry) -> None:
        super().__init__(parent, "Name and note")
        self._document, self._entry = document, entry
        self.name = QLineEdit(entry.name, maxLength=200)
        self.note = QPlainTextEdit(entry.note, placeholderText="Why this one, or why not", tabChangesFocus=True)
        self.form.addRow("&Name", self.name)
        self.form.addRow("N&ote", self.note)
        self.name.setFocus()
        self.name.selectAll()

    def apply(self) -> None:
        decision, name = self._document.decision, " ".join(self.name.text().split())
        listed = self._entry in decision.shortlist
        entries = decision.shortlist if listed else shortlist.with_entry(decision, self._entry.funding)
        at = entries.index(self._entry) if listed else len(entries) - 1
        if not name or any(each.name == name for each in shortlist.without(entries, at)):
            raise InputError("Give it a name that no other plan on the shortlist has.")
        named = replace(entries[at], name=name, note=self.note.toPlainText())
        self._document.edit_shortlist("the name and note", (*entries[:at], named, *entries[at + 1 :]))
