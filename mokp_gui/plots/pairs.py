"""A small matrix of all pairs of axes, to pick the scatter's two."""

import numpy as np
from PySide6.QtCore import QPoint, QRect, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QFrame, QWidget

from mokp_gui.plots.raster import indexed_image, splat
from mokp_gui.plots.scene import Scene
from mokp_gui.widgets.parts import CENTRE, tip

_MARGIN = 6
_MOST_POINTS = 3000


class PairMatrix(QFrame):
    picked = Signal(int, int)  # x, y

    def __init__(self, parent: QWidget, scene: Scene) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setProperty("look", "card")
        self.setMouseTracking(True)
        self._scene, self._count = scene, len(scene.space.axes)
        self._side = side = min(96, 520 // self._count)
        self.setFixedSize(self._count * side + 2 * _MARGIN, self._count * side + 2 * _MARGIN)
        space, shown = scene.space, np.flatnonzero(scene.shown)
        merits = space.merits[shown[:: 1 + len(shown) // _MOST_POINTS]]
        # Values rise to the right and upwards, as in the scatter.
        places = np.where(space.signs > 0, merits, 1 - merits) * (side - 10) + 4
        palette = [QColor(0, 0, 0, 0), QColor(scene.colours.data)]
        radius = 0 if len(merits) > 10 * side else 1.5
        self._images = {
            (x, y): indexed_image(
                splat(places[:, x], side - 2 - places[:, y], 1, (side - 2, side - 2), radius), palette
            )
            for x in range(self._count)
            for y in range(self._count)
            if x != y
        }

    def cell(self, x: int, y: int) -> QRect:
        return QRect(_MARGIN + x * self._side, _MARGIN + y * self._side, self._side - 2, self._side - 2)

    def _pair_at(self, point: QPoint) -> tuple[int, int] | None:
        return next((pair for pair in self._images if self.cell(*pair).contains(point)), None)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        scene = self._scene
        with QPainter(self) as painter:
            for pair, image in self._images.items():
                painter.drawImage(self.cell(*pair), image)
                active = pair == (scene.x, scene.y)
                painter.setPen(QPen(QColor(scene.colours.accent if active else scene.colours.line), 1 + active))
                painter.drawRect(self.cell(*pair))
            painter.setPen(QColor(scene.colours.text))
            for at, axis in enumerate(scene.space.axes):
                text = self.fontMetrics().elidedText(
                    axis.name, Qt.TextElideMode.ElideRight, self._side * (self._side // 40 or 1)
                )
                painter.drawText(self.cell(at, at), CENTRE | Qt.TextFlag.TextWordWrap, text)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pair, axes = self._pair_at(event.position().toPoint()), self._scene.space.axes
        self.setToolTip("" if pair is None else tip(f"Across: {axes[pair[0]].name}\nUp: {axes[pair[1]].name}"))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if (pair := self._pair_at(event.position().toPoint())) is not None:
            self.picked.emit(*pair)
            self.close()
