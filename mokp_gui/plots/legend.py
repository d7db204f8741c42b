"""The key to the plots' colours and marks."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QImage, QLinearGradient, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from mokp_gui.plots.scene import Scene
from mokp_gui.widgets.parts import LEFT, shortened
from mokp_gui.widgets.theme import translucent
from solver.choice.view import NO_COLOUR

_WIDEST = 520


def draw_legend(painter: QPainter, area: QRectF, scene: Scene, with_colour: bool = True) -> float:
    """Returns where it ends."""
    colours, space, metrics = scene.colours, scene.space, painter.fontMetrics()
    left = area.left()

    def write(text: str, colour: QColor | str, gap: int) -> None:
        nonlocal left
        if left + metrics.horizontalAdvance(text) <= area.right():
            painter.setPen(QColor(colour))
            painter.drawText(QRectF(left, area.top(), 1000, area.height()), LEFT, text)
        left += metrics.horizontalAdvance(text) + gap

    if with_colour and scene.colour != NO_COLOUR:
        write(f"{shortened(space.axes[scene.colour].name, 22)}:", colours.text, 6)
        write(space.text(scene.colour, space.worst[scene.colour]), colours.muted, 4)
        gradient = QLinearGradient(QPointF(left, 0), QPointF(left + 56, 0))
        for at, stop in enumerate(colours.ramp):
            gradient.setColorAt(at / (len(colours.ramp) - 1), QColor(stop))
        painter.fillRect(QRectF(left, area.center().y() - 4, 56, 8), gradient)
        left += 60
        write(space.text(scene.colour, space.best[scene.colour]), colours.muted, 18)
    keys = [
        (scene.selected is not None, "●", QColor(colours.accent), scene.selected_words),
        (bool(scene.shortlist), "★", QColor(colours.text), "Shortlist"),
        (scene.current is not None, "◇", QColor(colours.text), "Current plan"),
        (scene.ranked is not None, "□", QColor(colours.text), "Ranking"),
        (not scene.shown.all(), "●", QColor(colours.faded), "Filtered out"),
        (scene.previous is not None, "●", translucent(colours.accent, 0.25), "Before the change"),
    ]
    for present, sign, colour, words in keys:
        if present and left + metrics.horizontalAdvance(sign + words) + 4 <= area.right():
            write(sign, colour, 4)
            write(words, colours.muted, 14)
    return left


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._scene: Scene | None = None
        self._width = 0
        self.setFixedHeight(self.fontMetrics().height() + 2)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)

    def show_scene(self, scene: Scene | None) -> None:
        self._scene = scene
        if scene is not None and not scene.coarse:
            with QPainter(measured := QImage(1, 1, QImage.Format.Format_RGB32)) as painter:
                painter.setFont(self.font())
                self._width = round(draw_legend(painter, QRectF(0, 0, _WIDEST, measured.height()), scene))
            self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(self._width + 4, self.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._scene is not None:
            with QPainter(self) as painter:
                draw_legend(painter, QRectF(self.rect()).adjusted(4, 0, 0, 0), self._scene)
