"""The two plots, kept in step with the document. The page places their `legend` and their menu of `axes`."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QMenu, QSplitter

from mokp_gui.document.document import Document
from mokp_gui.document.jobs import Job
from mokp_gui.plots.legend import Legend
from mokp_gui.plots.pairs import PairMatrix
from mokp_gui.plots.parallel import Parallel
from mokp_gui.plots.scatter import Scatter
from mokp_gui.plots.scene import NO_COLOUR, Scene, scene_of
from mokp_gui.tradeoffs.bounds_dialog import BoundsDialog
from mokp_gui.tradeoffs.highlight_strip import HighlightStrip
from mokp_gui.widgets.parts import (
    add_switch,
    caption,
    column,
    menu_button,
    scrolling,
)
from solver.questions.ranked_list import fund_down
from solver.table.table import RankedBy, Table

_STEPS = {Qt.Key.Key_Up: -1, Qt.Key.Key_Left: -1, Qt.Key.Key_Down: 1, Qt.Key.Key_Right: 1}


class Plots(QFrame):
    stepped = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._scene: Scene | None = None
        self.scatter, self.parallel, self.legend = Scatter(), Parallel(), Legend()
        self.highlights = HighlightStrip(document)
        self.axes = menu_button("Axes…", self._offer, "link", "What the chart of points shows")
        self._splitter = splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=10)
        splitter.setObjectName("charts")
        splitter.addWidget(self.scatter)
        splitter.addWidget(scrolling(self.parallel))
        splitter.setSizes([4300, 5700])
        self.setLayout(column((splitter, 1), self.highlights, spacing=2))
        for view in (self.scatter, self.parallel):
            view.picked.connect(document.select)
            view.filtered.connect(document.set_filters)
            view.hovered.connect(self.scatter.show_hover)
            view.hovered.connect(self.parallel.show_hover)
            view.installEventFilter(self)
        self.parallel.reordered.connect(lambda order: self._lay_out(order=order))
        self.parallel.bounds_wanted.connect(lambda axis: BoundsDialog(self, document, axis).run())
        self._ranked: np.ndarray | None = None
        self._ranked_for: tuple[Table | None, RankedBy | None] = (None, None)
        self._ranker = Job(document, needs_solver=False)
        self._ranker.done.connect(self._show_ranked)
        document.table_changed.connect(self._follow_ranking)
        document.opened.connect(self.scatter.reset_view)
        for signal in (
            *(document.result_changed, document.shown_changed, document.selection_changed),
            *(document.shortlist_changed, document.layout_changed),
        ):
            signal.connect(self._follow)

    def _follow(self) -> None:
        old, self._scene = self._scene, (scene := scene_of(self._document, self._ranked_totals()))
        if scene is not None and (old is None or (old.space, old.layout) != (scene.space, scene.layout)):
            self.scatter.show_hover(None)
        for view in (self.scatter, self.parallel, self.legend):
            view.show_scene(scene)
        self._make_room()

    def _ranked_totals(self) -> np.ndarray | None:
        """Of the plan that the usual ranking gives, once that is worked out."""
        result, by = self._document.result, self._document.table.ranked_by
        if result is None or by is None or by.column not in result.table.column_at or not len(result.front):
            return None
        table, asked = self._ranked_for
        if table is not result.table or asked != by:
            self._ranked_for, self._ranked = (result.table, by), None
            self._ranker.start(lambda _: result.space.steps_of(fund_down(result, by)))
        return self._ranked

    def _show_ranked(self, totals: np.ndarray) -> None:
        self._ranked = totals
        self._follow()

    def _follow_ranking(self) -> None:
        if self._scene is not None and self._document.table.ranked_by != self._ranked_for[1]:
            self._ranked_for = (None, None)
            self._follow()

    def _lay_out(self, **changes: Any) -> None:
        if self._scene is not None:
            self._document.set_layout(replace(self._scene.layout, **changes))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._make_room()

    def _make_room(self) -> None:
        """The points give way before the lines have to scroll."""
        sizes, wanted = self._splitter.sizes(), self.parallel.minimumWidth() + 2
        if 0 < sizes[1] < wanted:
            self._splitter.setSizes([max(1, sum(sizes) - wanted), wanted])

    def _offer(self, menu: QMenu) -> None:
        if (scene := self._scene) is None:
            return
        axes = [(at, caption(axis.name)) for at, axis in enumerate(scene.space.axes)]
        for title, name in (("Across", "x"), ("Up", "y"), ("Colour", "colour")):
            choices = menu.addMenu(title)
            for at, words in [(NO_COLOUR, "None")] * (name == "colour") + axes:
                add_switch(choices, words, partial(self._lay_out, **{name: at}), at == getattr(scene, name))
        menu.addSeparator()
        menu.addAction("Pick from all pairs…", self._show_pairs)
        menu.addAction("Reset the zoom", self.scatter.reset_view)

    def _show_pairs(self) -> None:
        if self._scene is not None:
            matrix = PairMatrix(self, self._scene)
            matrix.picked.connect(lambda x, y: self._lay_out(x=x, y=y))
            matrix.move(self.scatter.mapToGlobal(self.scatter.rect().topLeft()))
            matrix.show()

    def eventFilter(self, view: QObject, event: QEvent) -> bool:
        """What both plots do alike: the arrow keys step, and hovering ends when the mouse leaves."""
        if event.type() == QEvent.Type.Leave:
            self.scatter.hovered.emit(None)
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _STEPS:
            self.stepped.emit(_STEPS[Qt.Key(event.key())])
            return True
        return False

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange and self._scene is not None:
            self._follow()
        super().changeEvent(event)
