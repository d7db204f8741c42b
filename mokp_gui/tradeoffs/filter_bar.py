"""How many portfolios are shown, the filters as chips, and the quick ways to narrow down."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QPushButton, QSpinBox, QWidget

from mokp_gui.document.document import Document
from mokp_gui.tradeoffs.bounds_dialog import BoundsDialog
from mokp_gui.widgets.parts import STRETCH, button, caption, column, frame, label, row, scrolling, tip
from solver.session.on_demand import can_ask
from solver.text.names import counted


class FilterBar(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.count = label(look="heading")
        self.typed = button("Filter…", lambda: BoundsDialog(self, document).run(), hint="Type limits on the totals")
        self.better = button("", self._toggle_better)
        self.few = button("A few different", self._apply_few, hint="Well-spread portfolios among those shown")
        self.how_many = QSpinBox(minimum=2, maximum=50, value=6)
        self.how_many.setAccessibleName("How many different ones")
        self.how_many.valueChanged.connect(self._apply_few)
        for toggle in (self.better, self.few):
            toggle.setCheckable(True)
        self.reset = button("Reset", document.reset_filters, hint="Remove all filters")
        self.chips: list[QPushButton] = []
        self._chip_row = row(STRETCH, spacing=4)
        self._hint = label(look="muted")
        self._chip_row.insertWidget(0, self._hint)
        chips = scrolling(frame(self._chip_row))
        chips.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        chips.horizontalScrollBar().setStyleSheet("height: 6px")
        # The height is fixed, so that the plots stay still under the mouse as chips come and go.
        chips.setFixedHeight(self.reset.sizeHint().height() + 4)
        tools = row(self.count, STRETCH, self.typed, self.better, self.few, self.how_many)
        self.setLayout(column(tools, row((chips, 1), self.reset), spacing=2))
        document.result_changed.connect(self._follow_result)
        document.shown_changed.connect(self._follow)

    def _toggle_better(self) -> None:
        self._document.set_filters(replace(self._document.view.filters, beats_current=self.better.isChecked()))

    def _apply_few(self) -> None:
        few = self.how_many.value() if self.few.isChecked() else None
        self._document.set_filters(replace(self._document.view.filters, few=few))

    def _remove(self, position: int) -> None:
        if self._document.result is not None:
            self._document.set_filters(self._document.view.filters.described(self._document.result.space)[position][1])

    def _follow_result(self) -> None:
        result, current = self._document.result, self._document.current
        closer = "look closer at one part" if can_ask(self._document.decision) else "hide what you would not accept"
        self._hint.setText(f"No filters. Drag in a plot to {closer}.")
        self.better.setVisible(current is not None)
        if result is not None and current is not None:
            count = int(result.space.at_least_as_good(current.steps).sum())
            self.better.setText(f"As good as current plan ({count:,})")
            self.better.setToolTip(
                tip(f"Show the portfolios that are at least as good on every criterion.\nCurrent plan: {current}.")
            )
        self._follow()

    def _follow(self) -> None:
        result, filters, shown = self._document.result, self._document.view.filters, self._document.shown
        described = [] if result is None else filters.described(result.space, result.labels)
        self.count.setText(
            f"{int(shown.sum()):,} of {len(shown):,} shown" if described else counted(len(shown), "portfolio")
        )
        while len(self.chips) < len(described):
            self.chips.append(button("", partial(self._remove, len(self.chips)), "chip"))
            self._chip_row.insertWidget(len(self.chips), self.chips[-1])
        for position, chip in enumerate(self.chips):
            chip.setVisible(position < len(described))
            if position < len(described):
                chip.setText(f"{caption(described[position][0], 48)}  ✕")
                chip.setToolTip(tip(f"{described[position][0]}\nClick to remove"))
        self._hint.setVisible(not described)
        self.reset.setEnabled(bool(described))
        self.better.setChecked(filters.beats_current)
        self.few.setChecked(filters.few is not None)
        if filters.few not in (None, self.how_many.value()):
            with QSignalBlocker(self.how_many):
                self.how_many.setValue(min(filters.few or 0, self.how_many.maximum()))
