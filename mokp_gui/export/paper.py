"""Draws laid-out pages on paper: as a PDF file, or one at a time for the preview."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QBuffer, QLocale, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from mokp_gui import places
from mokp_gui.export.layout import Page
from mokp_gui.export.marks import Fill, Ruler, Style, Words
from mokp_gui.widgets.theme import LIGHT

_DPI = 96  # QPdfWriter's default of 1200 would garble sizes given in pixels
_MARGINS = QMarginsF(64, 54, 64, 70)
_FOOTER = Style(10, LIGHT.muted)


def local_paper() -> QPageSize:
    letter = QLocale().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    return QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4)


def paper_size(paper: QPageSize) -> QSizeF:
    return QSizeF(paper.sizePixels(_DPI))


def text_size(paper: QPageSize) -> QSizeF:
    return paper_size(paper).shrunkBy(_MARGINS)


@dataclass(frozen=True)
class Report:
    title: str
    footer: str
    paper: QPageSize
    pages: Sequence[Page]

    def draw(self, painter: QPainter, number: int) -> None:
        """Pages count from 0. The painter's units are pixels at 96 dpi."""
        page = self.pages[number]
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
        for top, strip in page.strips:
            painter.save()
            painter.translate(_MARGINS.left(), _MARGINS.top() + top * page.scale)
            painter.scale(page.scale, page.scale)
            for mark in strip.marks:
                mark.draw(painter)
            painter.restore()
        size, ruler = text_size(self.paper), Ruler()
        left, top = _MARGINS.left(), _MARGINS.top() + size.height() + 20
        count = f"Page {number + 1} of {len(self.pages)}"
        Fill(QRectF(left, top - 6, size.width(), 1), LIGHT.faded).draw(painter)
        Words(left, top, ruler.lines(self.footer, _FOOTER, size.width() - 110, most=1)[0], _FOOTER).draw(painter)
        Words(left + size.width() - ruler.width(count, _FOOTER), top, count, _FOOTER).draw(painter)

    def as_pdf(self, watch: Callable[[float], None]) -> bytes:
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setResolution(_DPI)
        writer.setPageSize(self.paper)
        writer.setPageMargins(QMarginsF())
        writer.setTitle(self.title)
        writer.setCreator(places.TITLE)
        with QPainter(writer) as painter:
            for number in range(len(self.pages)):
                watch(number / len(self.pages))
                if number:
                    writer.newPage()
                self.draw(painter, number)
        return bytes(buffer.data().data())
