"""The filters as chips, and the menu that adds one."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QPushButton, QSpinBox, QWidget

from mokp_gui.document.document import Document
from mokp_gui.tradeoffs.bounds_dialog import BoundsDialog
from mokp_gui.tradeoffs.importance_dialog import ImportanceDialog
from mokp_gui.tradeoffs.proof import Proof
from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.parts import Line, add_switch, button, caption, frame, label, menu_button, row, scrolling, tip
from solver.text.names import counted

_USUAL_FEW = 6


class FilterBar(QWidget):
    """`count` is for the page to place."""

    def __init__(self, document: Document, proof: Proof) -> None:
        super().__init__()
        self._document, self._proof = document, proof
        self.count = label(look="headline")
        self.add = menu_button("Filter…", self._offer, "link")
        self.reset = button("Show all", document.reset_filters, "link", "Remove all filters")
        self.chips: list[QPushButton] = []
        self._hint = Line("or drag in a chart. Each point and line is a plan; on the lines, higher is better.", "muted")
        self._chip_row = row((self._hint, 100), None, spacing=4)
        chips = scrolling(frame(self._chip_row))
        chips.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        chips.horizontalScrollBar().setStyleSheet("height: 6px")
        # The height is fixed, so that the plots stay still under the mouse as chips come and go.
        chips.setFixedHeight(self.fontMetrics().height() + 13)
        self.setLayout(row(self.add, (chips, 1), self.reset, spacing=2))
        for signal in (document.result_changed, document.shown_changed):
            signal.connect(self._follow)

    def _set(self, **changes: Any) -> None:
        self._document.set_filters(replace(self._document.view.filters, **changes))

    def _offer(self, menu: QMenu) -> None:
        document, result, current = self._document, self._document.result, self._document.current
        if result is None:
            return
        filters = document.view.filters
        menu.addAction("By totals…", lambda: BoundsDialog(self, document).run())
        if current is not None:
            words = (
                f"At least as good as the current plan ({int(result.space.at_least_as_good(current.steps).sum()):,})"
            )
            add_switch(menu, words, partial(self._set, beats_current=not filters.beats_current), filters.beats_current)
        if result.space.criteria > 1:
            menu.addAction("By which criteria matter more…", lambda: ImportanceDialog(self, document).run())
        menu.addAction("Only a few different plans…", self._ask_few)
        if self._proof.can_search_inside():
            menu.addSeparator()
            menu.addAction("Search for more plans inside the filters", self._proof.search_inside)

    def _ask_few(self) -> None:
        dialog = FormDialog(self, "A few different plans", "Filter")
        count = QSpinBox(minimum=2, maximum=50, value=min(50, self._document.view.filters.few or _USUAL_FEW))
        dialog.form.addRow("How &many", count)
        if dialog.run():
            self._set(few=count.value())

    def _remove(self, position: int) -> None:
        if self._document.result is not None:
            self._document.set_filters(self._document.view.filters.described(self._document.result.space)[position][1])

    def _follow(self) -> None:
        result, filters, shown = self._document.result, self._document.view.filters, self._document.shown
        described = [] if result is None else filters.described(result.space, result.labels)
        self.count.setText(f"{int(shown.sum()):,} of " * bool(described) + counted(len(shown), "plan"))
        while len(self.chips) < len(described):
            self.chips.append(button("", partial(self._remove, len(self.chips)), "chip"))
            self._chip_row.insertWidget(len(self.chips), self.chips[-1])
        for position, chip in enumerate(self.chips):
            chip.setVisible(position < len(described))
            if position < len(described):
                chip.setText(f"{caption(described[position][0], 48)}  ✕")
                chip.setToolTip(tip(f"{described[position][0]}\nClick to remove"))
        self._hint.setVisible(not described)
        self.reset.setVisible(bool(described))
