"""The two plots with their controls, kept in step with the document."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QSplitter

from mokp_gui.document.document import Document
from mokp_gui.plots.legend import Legend
from mokp_gui.plots.pairs import PairMatrix
from mokp_gui.plots.parallel import Parallel
from mokp_gui.plots.scatter import Scatter
from mokp_gui.plots.scene import NO_COLOUR, Scene, scene_of
from mokp_gui.tradeoffs.bounds_dialog import BoundsDialog
from mokp_gui.widgets.parts import CENTRE, STRETCH, Line, button, column, combo, fill, frame, label, row, scrolling

_ARROW, _MOST_NEEDED = 36, 140  # pixels of a box beside its text, and the most that it insists on
_STEPS = {Qt.Key.Key_Up: -1, Qt.Key.Key_Left: -1, Qt.Key.Key_Down: 1, Qt.Key.Key_Right: 1}


class Plots(QFrame):
    stepped = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._scene: Scene | None = None
        self.scatter, self.parallel, self._legend = Scatter(), Parallel(), Legend()
        self.pickers = {name: combo(f"{name} of the scatter plot", 4) for name in ("x", "y", "colour")}
        self.pairs = button("All pairs", self._show_pairs, hint="Pick the two axes from small pictures")
        self.reset = button("Reset zoom", self.scatter.reset_view, hint="The wheel zooms, and the right button pans")
        controls = row(spacing=4)
        for name, box in self.pickers.items():
            box.setMaximumWidth(200)
            box.activated.connect(self._pick_axes)
            controls.addLayout(row(label(name.capitalize(), "muted"), (box, 1), 4, spacing=4), 10)
        hint = Line("On these axes better is up. Drag along one to filter.", "muted")
        hint.setAlignment(CENTRE)
        splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=6)
        splitter.setObjectName("plots")
        splitter.addWidget(self.scatter)
        splitter.addWidget(frame(column(hint, (scrolling(self.parallel), 1), spacing=0)))
        splitter.setSizes([440, 560])
        self.setProperty("look", "card")
        self.setLayout(
            column(
                row((controls, 10), STRETCH, self.pairs, self.reset), (splitter, 1), self._legend, margin=6, spacing=4
            )
        )
        for view in (self.scatter, self.parallel):
            view.picked.connect(document.select)
            view.filtered.connect(document.set_filters)
            view.hovered.connect(self.scatter.show_hover)
            view.hovered.connect(self.parallel.show_hover)
            view.installEventFilter(self)
        self.parallel.reordered.connect(lambda order: self._lay_out(order=order))
        self.parallel.bounds_wanted.connect(lambda axis: BoundsDialog(self, document, axis).run())
        document.opened.connect(self.scatter.reset_view)
        for signal in (
            *(document.result_changed, document.shown_changed, document.selection_changed),
            *(document.shortlist_changed, document.layout_changed),
        ):
            signal.connect(self._follow)

    def _follow(self) -> None:
        old, self._scene = self._scene, (scene := scene_of(self._document))
        if scene is not None and (old is None or (old.space, old.layout) != (scene.space, scene.layout)):
            self.scatter.show_hover(None)
            axes = [(axis.name, at) for at, axis in enumerate(scene.space.axes)]
            for name, box in self.pickers.items():
                fill(box, axes + [("None", NO_COLOUR)] * (name == "colour"), getattr(scene, name))
                box.setMinimumWidth(min(_MOST_NEEDED, box.fontMetrics().horizontalAdvance(box.currentText()) + _ARROW))
        for view in (self.scatter, self.parallel, self._legend):
            view.show_scene(scene)

    def _lay_out(self, **changes: Any) -> None:
        if self._scene is not None:
            self._document.set_layout(replace(self._scene.layout, **changes))

    def _pick_axes(self) -> None:
        self._lay_out(**{name: box.currentData() for name, box in self.pickers.items()})

    def _show_pairs(self) -> None:
        if self._scene is not None:
            matrix = PairMatrix(self, self._scene)
            matrix.picked.connect(lambda x, y: self._lay_out(x=x, y=y))
            matrix.move(self.mapToGlobal(self.pickers["x"].geometry().bottomLeft()))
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
