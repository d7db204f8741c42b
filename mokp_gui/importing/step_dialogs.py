"""The small dialogs that ask which rows to keep, which sheets to stack, and how to join a second table."""

from collections import Counter
from collections.abc import Collection, Sequence
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QCheckBox, QLineEdit, QListWidget, QListWidgetItem, QWidget

from mokp_gui.document.background import wait_for
from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.parts import combo, fill, label, row, shortened, show_text
from solver.errors import InputError
from solver.importing import words
from solver.importing.notices import in_window
from solver.importing.shaping.conditions import SIGN_WORDS, Condition
from solver.importing.shaping.joining import Joined, Second, likely_keys
from solver.importing.shaping.steps import Shaped
from solver.sizes import MAX_ITEMS
from solver.table.origin import Join
from solver.text.names import counted, fold

_MOST_VALUES = 300
_VALUE = Qt.ItemDataRole.UserRole


class Ticks(QListWidget):
    """A click anywhere on a line ticks it."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSelectionMode(QListWidget.SelectionMode.MultiSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemSelectionChanged.connect(self._show_ticks)

    def show_values(self, texts: dict[str, str], ticked: Collection[str]) -> None:
        """`texts` are what to show, by value."""
        self.clear()
        for value, text in texts.items():
            item = QListWidgetItem(text, self)
            item.setData(_VALUE, value)
            item.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable)
            item.setCheckState(Qt.CheckState.Unchecked)
            item.setSizeHint(QSize(0, self.fontMetrics().height() + 8))
            item.setSelected(value in ticked)

    def _show_ticks(self) -> None:
        for item in map(self.item, range(self.count())):
            item.setCheckState(Qt.CheckState.Checked if item.isSelected() else Qt.CheckState.Unchecked)

    @property
    def values(self) -> tuple[str, ...]:
        return tuple(item.data(_VALUE) for item in sorted(self.selectedItems(), key=self.row))


class KeepDialog(FormDialog):
    """Adds a condition, or changes the one at `position`."""

    def __init__(self, parent: QWidget, shaped: Shaped, position: int | None = None) -> None:
        super().__init__(parent, "Which rows to keep", "Keep")
        self._shaped, self._tally = shaped, Counter[str]()
        self._others = [condition for at, condition in enumerate(shaped.conditions) if at != position]
        self._given = None if position is None else shaped.conditions[position]
        self.column, self.sign = combo("Column", 20), combo("Condition", 9)
        self.values, self.typed = (
            Ticks("Values"),
            QLineEdit(placeholderText="a number, a date as 2027-03-31, or a text"),
        )
        self.typed.setAccessibleName("Value")
        self.count = label(look="heading", wrap=True)
        titles = wait_for(parent, "Looking at the table…", lambda: shaped.likely_filters(self._others))
        fill(self.column, [(title, title) for title in titles], self._given and self._given.column)
        fill(self.sign, [(text, sign) for sign, text in SIGN_WORDS.items()], self._given and self._given.sign)
        self.form.addRow(row(label("Keep rows where"), (self.column, 1), self.sign))
        for wide in (self.values, self.typed, self.count):
            self.form.addRow(wide)
        self.column.activated.connect(self._show_column)
        for signal in (self.sign.activated, self.values.itemSelectionChanged, self.typed.textChanged):
            signal.connect(self._refresh)
        self._show_column()
        self.resize(480, 400)

    def _show_column(self) -> None:
        title = self.column.currentData()
        self._tally = wait_for(self, "Looking at the table…", lambda: self._shaped.tally(title, self._others))
        given = self._given.values if self._given and self._given.column == title else ()
        listed = (
            sorted(self._tally, key=lambda text: (not text, len(text) * text.isdecimal(), fold(text)))
            if len(self._tally) <= _MOST_VALUES
            else []
        )
        texts = {text: f"{shortened(text, 60) or '(blank)'}   ({counted(self._tally[text], 'row')})" for text in listed}
        self.values.show_values(texts, given)
        self.typed.setText("|".join(given))
        self._refresh()

    @property
    def _ticking(self) -> bool:
        return self.sign.currentData() in ("=", "!=") and self.values.count() > 0

    @property
    def condition(self) -> Condition:
        typed = tuple(filter(None, map(str.strip, self.typed.text().split("|"))))
        return Condition(
            self.column.currentData(), self.sign.currentData(), self.values.values if self._ticking else typed
        )

    def _kept(self) -> int:
        if not self.condition.values:
            raise InputError("Tick at least one value." if self._ticking else "Type a value.")
        return sum(map(self._tally.__getitem__, self._shaped.meeting(self.condition, self._tally)))

    def _refresh(self) -> None:
        self.problem.hide()
        self.values.setVisible(self._ticking)
        self.typed.setVisible(not self._ticking)
        try:
            # Many different values take too long to compare at every key.
            kept = self._kept() if len(self._tally) <= 4 * MAX_ITEMS else None
        except InputError:
            kept = None
        whole = counted(self._tally.total(), "row")
        self.count.setText(f"There are {whole}." if kept is None else f"That keeps {kept:,} of {whole}.")

    def apply(self) -> None:
        condition, tally = self.condition, self._tally
        if not condition.values:
            self._kept()
        if not wait_for(self, "Looking at the table…", lambda: self._shaped.meeting(condition, tally)):
            raise InputError("That would keep no row.")


class StackDialog(FormDialog):
    def __init__(self, parent: QWidget, sheets: Sequence[str], ticked: Collection[str]) -> None:
        super().__init__(parent, "Stack sheets", "Stack")
        self.sheets = Ticks("Sheets")
        self.sheets.show_values({sheet: sheet for sheet in sheets}, ticked)
        self.form.addRow(label("Their rows become one list, with the columns matched by header.", wrap=True))
        self.form.addRow(self.sheets)

    def apply(self) -> None:
        if len(self.sheets.values) < 2:
            raise InputError("Tick at least two sheets.")


class JoinDialog(FormDialog):
    def __init__(self, parent: QWidget, shaped: Shaped, second: Second, path: Path, given: Join | None) -> None:
        super().__init__(parent, f"Add the columns of {path.name}", "Add" if given is None else "OK")
        self._shaped, self._second, self._path = shaped, second, path
        self.key, self.other_key = combo("Column here", 18), combo("Column there", 18)
        self.once = QCheckBox(
            "Rows that find the same match are one project:\nfund them together, and count its scores once"
        )
        self.once.setChecked(
            given.once if given else any(words.PHASE.search(words.words_of(title)) for title in shaped.own)
        )
        self.count = label(look="heading", wrap=True)
        if given is None:
            keys = wait_for(parent, "Comparing…", lambda: likely_keys(second, shaped.own))
        else:
            keys = given.key, given.other_key or given.key
        fill(self.key, [(title, title) for title in shaped.own], keys[0])
        fill(self.other_key, [(title, title) for title in second.titles.values()], keys[1])
        self.form.addRow("&Match this list's", self.key)
        self.form.addRow("&with that file's", self.other_key)
        self.form.addRow(self.count)
        self.form.addRow(self.once)
        self._repeats = False
        for box in (self.key, self.other_key):
            box.activated.connect(self._refresh)
        self._refresh()

    @property
    def join(self) -> Join:
        key, other = self.key.currentData(), self.other_key.currentData()
        return Join(str(self._path.absolute()), key, other * (other != key), self._repeats and self.once.isChecked())

    def _refresh(self) -> None:
        join = self.join

        def matches() -> tuple[list[int], int]:
            tally = self._shaped.tally(join.key, self._shaped.conditions)
            joined = Joined(self._second, join, list(tally), ())
            return [count for key, count in tally.items() if joined.has(key)], tally.total()

        try:
            found, rows = wait_for(self, "Comparing…", matches)
            self.count.setText(f"{sum(found):,} of {counted(rows, 'row')} find a match.")
            self.problem.hide()
        except InputError as error:
            found = []
            self.count.clear()
            show_text(self.problem, in_window(error))
        self._repeats = max(found, default=0) > 1
        self.once.setVisible(self._repeats)
        self.ok.setEnabled(bool(found))
