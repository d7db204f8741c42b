"""Figures that can be read across a room: a tile for a total, and a bar against a cap."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import Line, column, label, row, set_look, tip


class Tile(QWidget):
    """A name, a large figure that is never cut short, and a note such as a change."""

    def __init__(self, name: str = "") -> None:
        super().__init__()
        self.name, self.figure, self.note = Line(name, "muted"), label(look="figure"), Line(look="muted")
        self.setLayout(column(self.name, self.figure, self.note, spacing=0))

    def show_figure(self, figure: str, note: str = "", tone: str = "muted", hint: str = "") -> None:
        """`tone` is the note's look: muted, good or error. `hint` is for the exact figure."""
        self.figure.setText(figure)
        self.figure.setToolTip(tip(hint))
        self.note.setText(note)
        set_look(self.note, tone)
        self.setAccessibleName(f"{self.name.text()}: {figure} {note}".strip())

    def sizeHint(self) -> QSize:
        advance, size = self.fontMetrics().horizontalAdvance, super().sizeHint()
        words = max(advance(self.name.text()), advance(self.note.text())) + 2
        return QSize(max(size.width(), min(words, advance("n" * 24))), size.height())


class Bar(QWidget):
    """How much of a cap is used. What is over it is red, and set apart by a gap."""

    def __init__(self, thickness: int = 8) -> None:
        super().__init__()
        self.used, self.cap = 0.0, 0.0
        self.setFixedHeight(thickness)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def show_use(self, used: float, cap: float) -> None:
        self.used, self.cap = max(0.0, float(used)), max(0.0, float(cap))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, width, height = theme.current(), self.width(), self.height()
        pieces = [(0.0, float(width), colours.faded)]
        if self.used > self.cap:
            edge = min(width * self.cap / self.used, width - height - 2)
            pieces = [(0, edge, colours.data), (edge + 2, width, colours.error)]
        elif self.used:
            pieces.append((0, max(height, width * self.used / self.cap), colours.data))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            for left, right, colour in pieces:
                painter.setBrush(QColor(colour))
                painter.drawRoundedRect(QRectF(left, 0, right - left, height), height / 2, height / 2)


class CapBar(QWidget):
    """A name and an amount in words, over a bar."""

    def __init__(self, name: str = "") -> None:
        super().__init__()
        self.name, self.words, self.bar = Line(name), label(look="muted"), Bar()
        self.setLayout(column(row((self.name, 1), self.words), self.bar, spacing=3))

    def show_use(self, used: float, cap: float, words: str, broken: bool = False, hint: str = "") -> None:
        """The words are red if `broken`. The caller judges that, since it has the exact amounts."""
        self.bar.show_use(used, cap)
        self.words.setText(words)
        set_look(self.words, "error" if broken else "muted")
        self.setToolTip(tip(hint))
        self.setAccessibleName(f"{self.name.text()}: {words}")
