"""The shortlist, side by side."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QModelIndex, QSignalBlocker, QTimer
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from mokp_gui.document.asker import Asker
from mokp_gui.document.document import Document
from mokp_gui.tradeoffs.comparison import ComparisonTable
from mokp_gui.widgets.parts import STRETCH, button, column, frame, label, leave_undo_to_window, row
from mokp_gui.widgets.search import SearchField
from solver.choice.result import Entry
from solver.session import shortlist
from solver.session.judging import judge

_WORTH_SEARCHING = 20
_MARGINS = 20


class ComparePanel(QWidget):
    def __init__(self, document: Document, asker: Asker) -> None:
        super().__init__()
        self._document, self._asker = document, asker
        self._at = 0
        self._listed: object = None
        self._lines: list[shortlist.Line] = []
        self._following = False
        self.table, self.search = ComparisonTable(), SearchField()
        self.table.selectionModel().currentColumnChanged.connect(self._pick)
        self.search.textChanged.connect(self._list)
        self.name = QLineEdit(placeholderText="Name")
        self.note = QPlainTextEdit(placeholderText="Notes: why this one, or why not", tabChangesFocus=True)
        self.note.setFixedHeight(3 * self.fontMetrics().height())
        self.name.textEdited.connect(lambda text: self._change("name", name=text))
        self.note.textChanged.connect(lambda: self._change("note", note=self.note.toPlainText()))
        for field in (self.name, self.note):
            leave_undo_to_window(field)
        self.judgement = label(look="muted", wrap=True)
        self.choose, self.remove = button("✓ Choose", self._choose, "primary"), button("Remove", self._remove)
        self.check = button("Can it be beaten?", self._check, hint="Search the whole problem for a better portfolio")
        verdict = row((self.judgement, 2), self.check, (self.search, 1))
        actions = row(self.name, self.remove, self.choose)
        self._content = frame(column((self.table, 1), verdict, actions, self.note, spacing=4))
        hint = "Shortlist some portfolios (on the Portfolio tab, or with Ctrl+D) to compare them here."
        self._none = frame(column(label(hint, "muted", wrap=True), STRETCH))
        self.setLayout(column(self._content, self._none, margin=8))
        document.result_changed.connect(self._follow)
        document.shortlist_changed.connect(self._follow)
        document.table_changed.connect(self._follow)
        document.selection_changed.connect(self._follow_selection)
        self._follow()

    def wanted_width(self) -> int:
        return self.table.widths()[1] + _MARGINS

    def least_width(self) -> int:
        return self.table.widths()[0] + _MARGINS

    def _entries(self) -> tuple[Entry, ...]:
        return self._document.decision.shortlist

    def _compared(self) -> tuple[Entry, ...]:
        return self._entries() and self._entries() + shortlist.current_plan(self._document.table)

    def _follow(self) -> None:
        decision, entries = self._document.decision, self._compared()
        self._content.setVisible(bool(entries))
        self._none.setVisible(not entries)
        # The table can be long, and does not change while a note is typed.
        listed = (decision.result, decision.table, [replace(entry, note="") for entry in entries])
        if listed != self._listed:
            self._listed = listed
            self._lines = shortlist.compared(decision, entries)
            self.search.setVisible(len(self._lines) > _WORTH_SEARCHING or bool(self.search.text()))
            self._list()
        self._follow_selection()

    def _list(self) -> None:
        titles = [f"{'✓ ' * entry.chosen}{entry.name}" for entry in self._compared()]
        lines = [line for line in self._lines if line.kind != "project" or self.search.matches(line.title)]
        self.table.show_lines(titles, lines, self._document.result)
        self._show(self._at)

    def _follow_selection(self) -> None:
        at = shortlist.selected_entry(self._document.decision)
        editing = self.name.hasFocus() or self.note.hasFocus()
        self._show(self._at if at is None or editing else at)

    def _show(self, at: int) -> None:
        entries = self._entries()
        self._at = max(0, min(at, len(entries) - 1))
        if not entries:
            return
        entry = entries[self._at]
        self._following = True
        self.table.selectColumn(self._at + 1)
        self._following = False
        if self.name.text() != entry.name:
            self.name.setText(entry.name)
            self.name.setCursorPosition(0)
        if self.note.toPlainText() != entry.note:
            with QSignalBlocker(self.note):
                self.note.setPlainText(entry.note)
        self.choose.setEnabled(not entry.chosen)
        self.choose.setText("✓ Chosen" if entry.chosen else "✓ Choose")
        judgement = judge(self._document.decision, entry.rows)
        self.judgement.setText("Solve to see its totals." if judgement is None else f"{judgement}.")
        open_question = judgement is not None and judgement.word == "unbeaten"
        self.check.setVisible(open_question and self._asker.possible)

    def _check(self) -> None:
        self._asker.beat(self._entries()[self._at].rows)

    def _pick(self, index: QModelIndex) -> None:
        at, result = index.column() - 1, self._document.result
        if self._following or not index.isValid():
            return
        if not 0 <= at < len(self._entries()):
            # Once the click has ended, since it selects after it has made the column current.
            QTimer.singleShot(0, self, lambda: self._show(self._at))
            return
        if result is not None:
            self._document.select(result.position_of(self._entries()[at].rows))
        self._show(at)

    def _change(self, what: str, **fields: Any) -> None:
        entries = tuple(replace(e, **fields) if at == self._at else e for at, e in enumerate(self._entries()))
        self._document.edit_shortlist(f"the {what}", entries, streak=f"{what} {self._at}")

    def _choose(self) -> None:
        self._document.edit_shortlist("choosing", shortlist.with_choice(self._entries(), self._at))

    def _remove(self) -> None:
        self._document.edit_shortlist("removing from the shortlist", shortlist.without(self._entries(), self._at))
