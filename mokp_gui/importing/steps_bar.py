"""The steps that shape the table, each as a chip that changes or undoes it, and the menu that adds one."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QWidget

from mokp_gui.document.background import wait_for
from mokp_gui.importing.step_dialogs import JoinDialog, KeepDialog, StackDialog
from mokp_gui.widgets.dialogs import choose_file, telling
from mokp_gui.widgets.flow import Flow
from mokp_gui.widgets.icons import IconButton
from mokp_gui.widgets.parts import button, caption, empty, frame, menu_button, row
from solver.importing.formats.source import Source
from solver.importing.formats.sources import open_source
from solver.importing.shaping.conditions import read_condition
from solver.importing.shaping.joining import Second, located
from solver.importing.shaping.steps import Shaped
from solver.table.origin import Plan
from solver.text.names import listing

_TABLES = "Tables (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods);;All files (*)"
T = TypeVar("T")


def _with(steps: tuple[T, ...], position: int | None, *new: T) -> tuple[T, ...]:
    """With these in place of the one at `position`, or without that at the end."""
    return (*steps, *new) if position is None else (*steps[:position], *new, *steps[position + 1 :])


class StepsBar(QWidget):
    changed = Signal(object)  # the plan

    def __init__(self, source: Source) -> None:
        super().__init__()
        self._source, self._plan = source, Plan()
        self._shaped: Shaped | None = None
        self.add = menu_button("Rows and columns", self._offer, hint="Keep some rows, or add another file's columns")
        self.undo_buttons: list[IconButton] = []
        self._chips = Flow()
        self.setLayout(self._chips)

    def show_plan(self, plan: Plan, shaped: Shaped | None) -> None:
        """Without `shaped`, the plan has failed, and its steps can only be undone."""
        self._plan, self._shaped = plan, shaped
        empty(self._chips)
        self.undo_buttons = []
        for words, change, without in self._steps():
            chip = button(caption(words, 70), change, "chip", words)
            chip.setEnabled(shaped is not None)
            self.undo_buttons.append(IconButton("close", f"Undo: {words}", partial(self._change, **without)))
            self._chips.addWidget(frame(row(chip, self.undo_buttons[-1], spacing=0)))
        self.setVisible(plan.has_steps)
        self.add.setEnabled(shaped is not None)

    def _steps(self) -> Iterator[tuple[str, Callable[[], object] | None, dict[str, Any]]]:
        """Each one's words, what changes it, and the plan's fields without it."""
        plan = self._plan
        if plan.sheets:
            yield f"Stacked: {listing(plan.sheets, most=4)}", self._stack, {"sheets": ()}
        for at, title in enumerate(plan.fill_down):
            yield f"Filled down: {title}", None, {"fill_down": _with(plan.fill_down, at)}
        for at, join in enumerate(plan.joins):
            words = f"With {Path(join.path).name}, by {join.key}"
            yield words, partial(self.join, at), {"joins": _with(plan.joins, at)}
        for at, text in enumerate(plan.where):
            condition = read_condition(text, ()) if self._shaped is None else self._shaped.conditions[at]
            yield f"Only where {condition.words}", partial(self.keep_rows, at), {"where": _with(plan.where, at)}

    def _offer(self, menu: QMenu) -> None:
        menu.addAction("&Keep only some rows…", self.keep_rows)
        menu.addAction("&Add the columns of another file…", self.join)
        if len(self._source.grids) > 1:
            menu.addAction("&Stack several sheets…", self._stack)
        columns = {} if self._shaped is None else self._shaped.own
        if gappy := [title for title, texts in columns.items() if "" in texts and any(texts)]:
            fill = menu.addMenu("&Fill blanks from above")
            for title in gappy[:40]:
                fill.addAction(caption(title), partial(self._change, fill_down=(*self._plan.fill_down, title)))

    def _change(self, **steps: Any) -> None:
        self.changed.emit(replace(self._plan, **steps))

    def keep_rows(self, position: int | None = None) -> None:
        if self._shaped is not None and (dialog := KeepDialog(self.window(), self._shaped, position)).run():
            self._change(where=_with(self._plan.where, position, str(dialog.condition)))

    def _stack(self) -> None:
        sheets = [grid.name for grid in self._source.grids if grid.rows]
        dialog = StackDialog(self.window(), sheets, self._plan.sheets or [self._plan.sheet or ""])
        if dialog.run():
            self._change(sheets=dialog.sheets.values, sheet=None, header_row=None, header_rows=None)

    def join(self, position: int | None = None) -> None:
        shaped, given = self._shaped, None if position is None else self._plan.joins[position]
        path = located(given, self._source.path) if given else choose_file(self.window(), "Add columns from", _TABLES)
        if shaped is None or path is None:
            return
        with telling(self.window(), f"Cannot read {path.name}"):
            wanted = [given.other_key or given.key] if given else list(shaped.own)
            second = wait_for(self.window(), "Reading…", lambda: Second(open_source(path), wanted))
            if (dialog := JoinDialog(self.window(), shaped, second, path, given)).run():
                self._change(joins=_with(self._plan.joins, position, dialog.join))
