"""The report's pages on screen, one under another, drawn by the code that draws the PDF."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea

from mokp_gui.export.paper import Pages, paper_size
from mokp_gui.widgets import theme

_GAP = 10


class Preview(QAbstractScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.report: Pages | None = None
        self.setAccessibleName("Preview")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(40)

    def show_report(self, report: Pages) -> None:
        self.report = report
        self._set_range()
        self.viewport().update()

    def _sheet(self, report: Pages, number: int) -> QRectF:
        """Where a page lies, before scrolling."""
        size, width = paper_size(report.paper), max(1, self.viewport().width() - 2 * _GAP)
        height = width * size.height() / size.width()
        return QRectF(_GAP, _GAP + number * (height + _GAP), width, height)

    def _set_range(self) -> None:
        bottom = 0 if self.report is None else self._sheet(self.report, len(self.report.pages)).top()
        self.verticalScrollBar().setRange(0, max(0, round(bottom) - self.viewport().height()))
        self.verticalScrollBar().setPageStep(self.viewport().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._set_range()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), QColor(theme.current().line))
            if self.report is None:
                return
            for number in range(len(self.report.pages)):
                sheet = self._sheet(self.report, number).translated(0, -self.verticalScrollBar().value())
                if sheet.intersects(event.rect()):
                    zoom = sheet.width() / paper_size(self.report.paper).width()
                    painter.fillRect(sheet, QColor("white"))
                    painter.save()
                    painter.translate(sheet.topLeft())
                    painter.scale(zoom, zoom)
                    self.report.draw(painter, number)
                    painter.restore()
