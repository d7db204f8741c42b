"""A long caveat that gives way in a small window, where a label would push the plots aside."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel

_MORE = "… (click for the rest)"
_WRAPPED = Qt.TextFlag.TextWordWrap


class Paragraph(QLabel):
    """Wrapped plain text that takes at most a fourteenth of the window's height, until it is clicked."""

    def __init__(self) -> None:
        super().__init__()
        self._unfolded = False
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setMinimumWidth(1)

    def _height_of(self, text: str, width: int) -> int:
        return self.fontMetrics().boundingRect(QRect(0, 0, width, 1), _WRAPPED, text).height()

    def heightForWidth(self, width: int) -> int:
        whole, line = self._height_of(self.text(), width), self.fontMetrics().lineSpacing()
        return whole if self._unfolded else min(whole, line * max(2, self.window().height() // 14 // line))

    def shown_text(self) -> str:
        text, words = self.text(), self.text().split(" ")
        while words and self._height_of(text, self.width()) > self.height():
            words.pop()
            text = " ".join(words) + _MORE
        return text

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment() | _WRAPPED, self.shown_text())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._unfolded = not self._unfolded
        self.updateGeometry()
