"""What a page of the report is made of. Marks are plain data, so one thread can lay them out and another draw them."""

from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QTextLayout, QTextOption
from PySide6.QtSvg import QSvgRenderer

from mokp_gui.export.fonts import family, is_drawn, legible
from solver.exporting import colours
from solver.exporting.blocks import printable


@dataclass(frozen=True)
class Style:
    size: int  # in pixels at 96 dpi, as all lengths here are
    colour: str = colours.TEXT
    bold: bool = False

    @property
    def leading(self) -> int:
        return round(self.size * 1.35)

    def font(self) -> QFont:
        font = QFont(family())
        font.setPixelSize(self.size)
        font.setBold(self.bold)
        # Unhinted text has the same widths on paper and in a preview of any size.
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        if hasattr(QFont.Tag, "fromString"):  # PySide6 6.8.0 cannot make a tag
            font.setFeature(QFont.Tag("liga"), 0)  # with ligatures, a search of the PDF would miss "office"
        return font


@dataclass(frozen=True)
class Words:
    """One line of text, by its top left corner."""

    x: float
    y: float
    text: str
    style: Style

    def draw(self, painter: QPainter) -> None:
        painter.setFont(self.style.font())
        painter.setPen(QColor(self.style.colour))
        painter.drawText(QPointF(self.x, self.y + self.style.size), legible(self.text))


@dataclass(frozen=True)
class Fill:
    area: QRectF
    colour: str

    def draw(self, painter: QPainter) -> None:
        painter.fillRect(self.area, QColor(self.colour))


@dataclass(frozen=True)
class Art:
    area: QRectF
    svg: str

    def draw(self, painter: QPainter) -> None:
        painter.save()
        QSvgRenderer(legible(self.svg).encode()).render(painter, self.area)
        painter.restore()


Mark = Words | Fill | Art


@dataclass(frozen=True)
class Strip:
    """Marks across the page that no page break may part, measured from their own top."""

    height: float
    marks: tuple[Mark, ...] = ()
    holds_next: bool = False  # it may not end a page
    heading: "Strip | None" = None  # repeated above it when it starts a page


class Ruler:
    """Measures and wraps text, in the thread that made it."""

    def __init__(self) -> None:
        self._metrics: dict[Style, QFontMetricsF] = {}

    def width(self, text: str, style: Style) -> float:
        if style not in self._metrics:
            self._metrics[style] = QFontMetricsF(style.font())
        return self._metrics[style].horizontalAdvance(legible(text))

    def lines(self, text: str, style: Style, width: float, most: int | None = None) -> list[str]:
        """After `most` lines, the text is cut short with an ellipsis."""
        lines = [line for part in text.splitlines() or [""] for line in self._wrapped(printable(part), style, width)]
        if most is None or len(lines) <= most:
            return lines
        return [*lines[: most - 1], f"{lines[most - 1][:-2]}…"]

    def _wrapped(self, text: str, style: Style, width: float) -> list[str]:
        if self.width(text, style) <= width:
            return [text]
        layout, option = QTextLayout(_same_length(text), style.font()), QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        option.setUseDesignMetrics(True)
        layout.setTextOption(option)
        encoded = text.encode("utf-16-le")  # Qt counts in these units
        lines = []
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            start, end = line.textStart(), line.textStart() + line.textLength()
            lines.append(encoded[2 * start : 2 * end].decode("utf-16-le").rstrip())
        layout.endLayout()
        return lines


def _same_length(text: str) -> str:
    """As it is drawn, but with as many UTF-16 units as before, so that Qt's positions hold for both."""
    return "".join(letter if is_drawn(letter) else "?" * (1 + (letter > "\uffff")) for letter in text)
