"""A pyqtgraph item for very many points."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from mokp_gui.plots.raster import indexed_image, splat

Layer = tuple[np.ndarray, np.ndarray, np.ndarray | int]  # x, y, and positions in a palette


def _radius(points: int) -> float:
    """Smaller as they grow many, so that the mass keeps its grain."""
    return 2.6 if points < 2000 else 1.8 if points < 10_000 else 1.1


class PointMass(pg.GraphicsObject):
    """The points that are too many for symbols, rasterised for the present view."""

    def __init__(self) -> None:
        super().__init__()
        self.layers: list[Layer] = []  # lowest first
        self.colours: list[QColor] = []
        self._image = QImage()
        self._drawn_for: object = None

    def invalidate(self) -> None:
        self._drawn_for = None
        self.update()

    def viewRangeChanged(self) -> None:
        self.prepareGeometryChange()

    def boundingRect(self) -> QRectF:
        return QRectF() if self.getViewBox() is None else self.getViewBox().viewRect()

    def paint(self, painter: QPainter, *options: object) -> None:
        if not self.layers:
            return
        view = self.boundingRect()
        target = painter.transform().mapRect(view)
        density = painter.device().devicePixelRatioF()
        size = max(1, round(target.width() * density)), max(1, round(target.height() * density))
        if self._drawn_for != (view, size):
            self._drawn_for = (view, size)
            radius = _radius(len(self.layers[-1][0])) * size[0] / max(1, self.getViewBox().width())
            indices = np.zeros(size[::-1], np.uint8)
            for x, y, shades in self.layers:
                across = (x - view.left()) * (size[0] / view.width())
                down = (view.bottom() - y) * (size[1] / view.height())
                np.maximum(indices, splat(across, down, shades, size, radius), out=indices)
            self._image = indexed_image(indices, self.colours)
        painter.resetTransform()
        painter.drawImage(target, self._image)
