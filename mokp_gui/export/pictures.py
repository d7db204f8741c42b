"""The plots as PNG and SVG, always in the light colours."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QBuffer, QRect, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QImage, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from mokp_gui.plots.legend import draw_legend
from mokp_gui.plots.parallel_drawing import Drawing
from mokp_gui.plots.scatter import Scatter
from mokp_gui.plots.scene import Scene
from mokp_gui.widgets import theme
from solver.exporting.blocks import printable

SIZE = QSize(1000, 620)
_DENSITY = 2
_WRAPPED = Qt.TextFlag.TextWordWrap


def plot_image(kind: str, scene: Scene, caveats: Sequence[str], size: QSize = SIZE) -> QImage:
    """`kind` is "scatter" or "parallel"."""
    image = QImage(_size_for(kind, scene, size) * _DENSITY, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(_DENSITY)
    _draw(image, _size_for(kind, scene, size), kind, scene, caveats)
    return image


def png_of(image: QImage) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def plot_svg(kind: str, scene: Scene, caveats: Sequence[str]) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    size, drawing = _size_for(kind, scene, SIZE), QSvgGenerator()
    drawing.setOutputDevice(buffer)
    drawing.setResolution(round(QApplication.primaryScreen().logicalDotsPerInch()))
    drawing.setSize(size)
    drawing.setViewBox(QRect(0, 0, size.width(), size.height()))
    _draw(drawing, size, kind, scene, caveats)
    # Qt copies control characters from the text into the file, where XML forbids them.
    lines = bytes(buffer.data().data()).decode(errors="replace").split("\n")
    return "\n".join(map(printable, lines)).encode()


def _size_for(kind: str, scene: Scene, size: QSize) -> QSize:
    return size.expandedTo(QSize(64 * len(scene.order) * (kind == "parallel"), 0))


def _draw(device: QPaintDevice, size: QSize, kind: str, scene: Scene, caveats: Sequence[str]) -> None:
    scene = replace(scene, colours=theme.LIGHT, coarse=False)
    font = QFont(QApplication.font())
    metrics, warning = QFontMetrics(font), " ".join(caveats)
    width = size.width() - 16
    warning_height = metrics.boundingRect(QRect(0, 0, width, 1), _WRAPPED, warning).height() + 6 if warning else 0
    plot = QSize(size.width(), size.height() - metrics.height() - 12 - warning_height)
    with QPainter(device) as painter:
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
        painter.fillRect(QRect(0, 0, size.width(), size.height()), QColor(scene.colours.base))
        painter.setFont(font)
        painter.save()
        (_draw_scatter if kind == "scatter" else _draw_parallel)(painter, plot, scene)
        painter.restore()
        draw_legend(painter, QRectF(8, plot.height() + 4, width, metrics.height()), scene, kind == "scatter")
        painter.setPen(QColor(scene.colours.error))
        painter.drawText(QRect(8, size.height() - warning_height, width, warning_height), _WRAPPED, warning)


def _draw_scatter(painter: QPainter, size: QSize, scene: Scene) -> None:
    scatter = Scatter()
    scatter.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    scatter.resize(size)
    scatter.show_scene(scene)
    scatter.show()
    scatter.grab()  # lays the axes out
    scatter.draw_on(painter, QRectF(0, 0, size.width(), size.height()))
    scatter.hide()
    scatter.deleteLater()


def _draw_parallel(painter: QPainter, size: QSize, scene: Scene) -> None:
    drawing = Drawing(scene, QSizeF(size), painter.fontMetrics())
    drawing.draw_background(painter, _DENSITY)
    drawing.draw_shown(painter, _DENSITY)
    drawing.draw_marks(painter)
    drawing.draw_axes(painter)
