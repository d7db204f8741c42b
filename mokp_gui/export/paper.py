"""Draws laid-out pages on paper: as a PDF file, or one at a time for the preview."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QBuffer, QLocale, QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from mokp_gui import places
from mokp_gui.export.fonts import font_problem
from mokp_gui.export.layout import Page, lay_out
from mokp_gui.export.marks import Art, Fill, Ruler, Style, Words
from solver.exporting import colours
from solver.exporting.blocks import Report

_DPI = 96  # QPdfWriter's default of 1200 would garble sizes given in pixels
_MARGINS = QMarginsF(64, 54, 64, 70)
_FOOTER = Style(10, colours.MUTED)


Watch = Callable[[float], None]


def typeset(report: Report, watch: Watch = lambda share: None) -> "Pages":
    """On the paper of this country. It needs no widget, and works in any thread."""
    letter = QLocale().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)
    paper = QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4)
    pages = lay_out(report.sections, paper_size(paper).shrunkBy(_MARGINS), watch)
    marks = (mark for page in pages for _, strip in page.strips for mark in strip.marks)
    problem = font_problem(
        mark.svg if isinstance(mark, Art) else mark.text for mark in marks if not isinstance(mark, Fill)
    )
    footer = '"?" stands for letters that had no font · ' * bool(problem) + report.footer
    return Pages(report.title, footer, paper, pages, problem)


def paper_size(paper: QPageSize) -> QSizeF:
    return QSizeF(paper.sizePixels(_DPI))


@dataclass(frozen=True)
class Pages:
    title: str
    footer: str
    paper: QPageSize
    pages: Sequence[Page]
    font_problem: str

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
        size, ruler = paper_size(self.paper).shrunkBy(_MARGINS), Ruler()
        left, top = _MARGINS.left(), _MARGINS.top() + size.height() + 20
        count = f"Page {number + 1} of {len(self.pages)}"
        Fill(QRectF(left, top - 6, size.width(), 1), colours.LINE).draw(painter)
        Words(left, top, ruler.lines(self.footer, _FOOTER, size.width() - 110, most=1)[0], _FOOTER).draw(painter)
        Words(left + size.width() - ruler.width(count, _FOOTER), top, count, _FOOTER).draw(painter)

    def as_pdf(self, watch: Watch = lambda share: None) -> bytes:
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
