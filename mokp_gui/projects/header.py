"""The project table's header: each column's name on up to two lines, over its role."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter

from mokp_gui.projects.model import Heading, ProjectModel
from mokp_gui.widgets import theme
from mokp_gui.widgets.frozen_header import FrozenHeader
from mokp_gui.widgets.parts import elided, two_lines

_PADDING = 7
_WIDEST = 170


class ProjectHeader(FrozenHeader):
    def _heading(self, section: int) -> Heading:
        model = self.model()
        assert isinstance(model, ProjectModel)
        return model.heading(section)

    def sectionSizeFromContents(self, section: int) -> QSize:
        heading, metrics = self._heading(section), self.fontMetrics()
        lines = [heading.name]
        if metrics.horizontalAdvance(heading.name) > metrics.horizontalAdvance("n" * 8):
            words = heading.name.split()
            splits = ([" ".join(words[:at]), " ".join(words[at:])] for at in range(len(words)))
            lines = min(splits, key=lambda split: max(map(metrics.horizontalAdvance, split)))
        width = max(map(metrics.horizontalAdvance, [*lines, heading.role]))
        return QSize(min(_WIDEST, width) + 2 * _PADDING + 1, 3 * metrics.lineSpacing() + 9)

    def paintSection(self, painter: QPainter, area: QRect, section: int) -> None:
        heading, colours, metrics = self._heading(section), theme.current(), self.fontMetrics()
        painter.fillRect(area, QColor(colours.line))
        painter.fillRect(area.adjusted(0, 0, -1, -1), QColor(colours.stripe))
        inside, align = area.adjusted(_PADDING, 0, -_PADDING, -4), heading.side | Qt.AlignmentFlag.AlignBottom
        painter.setPen(QColor(colours.data if heading.counts else colours.muted))
        painter.drawText(inside, align, elided(heading.role, inside.width(), metrics))
        painter.setPen(QColor(colours.text if heading.counts else colours.muted))
        name = two_lines(heading.name, inside.width(), metrics)
        painter.drawText(inside.adjusted(0, 0, 0, -metrics.lineSpacing()), align, name)
