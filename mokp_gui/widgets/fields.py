"""Controls that stay readable with users' long names and units."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QSizePolicy

from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import RIGHT, elided, tip
from solver.text.units import Unit

_BOX_ROOM = 24


class Tick(QCheckBox):
    """A check box whose text is plain, and cut short rather than widen its panel."""

    def __init__(self, words: str) -> None:
        super().__init__(words.replace("&", "&&"))
        self.words = words
        self.setAccessibleName(words)
        self.setToolTip(tip(words))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def minimumSizeHint(self) -> QSize:
        return QSize(3 * _BOX_ROOM, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.setText(elided(self.words, self.width() - _BOX_ROOM, self.fontMetrics()).replace("&", "&&"))


class AmountField(QLineEdit):
    """It shows, at its right, the unit that a bare number is read in."""

    def __init__(self, unit: Unit | None = None) -> None:
        super().__init__()
        self.set_unit(unit or Unit())

    def set_unit(self, unit: Unit) -> None:
        self.unit_words = f"{unit.prefix} {unit.suffix}".strip()[:20]
        self.setTextMargins(0, 0, self.fontMetrics().horizontalAdvance(self.unit_words) + 4, 0)
        self.setAccessibleDescription(self.unit_words and f"in {self.unit_words}")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.text().rstrip().endswith("%"):
            with QPainter(self) as painter:
                painter.setPen(QColor(theme.current().muted))
                painter.drawText(self.rect().adjusted(0, 0, -8, 0), RIGHT, self.unit_words)
