"""A table's header, some sections of which stay in view."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QWidget

from mokp_gui.widgets.table_painting import Span

_MOST_FROZEN = 0.7  # of the width


class FrozenHeader(QHeaderView):
    """The first of the `choices` that leaves the others room sticks to the left edge once it would scroll past it."""

    def __init__(self, parent: QWidget, choices: Callable[[], Sequence[range]]) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self.setSectionsClickable(True)
        self._choices = choices
        self._shift = 0

    def frozen(self) -> range:
        possible = (each for each in self._choices() if each.stop <= self.count())
        room = _MOST_FROZEN * self.width()
        return next((each for each in possible if sum(map(self.sectionSize, each)) <= room), range(0))

    def stuck(self) -> tuple[list[Span], int]:
        """The sections that are held at the edge now, and their width."""
        frozen, spans, left = self.frozen(), [], 0
        if frozen and self.sectionPosition(frozen[0]) < self.offset():
            for section in frozen:
                if width := self.sectionSize(section):
                    spans.append((section, left, width))
                    left += width
        return spans, left

    def stuck_at(self, x: float) -> Span | None:
        return next((span for span in self.stuck()[0] if 0 <= x - span[1] < span[2]), None)

    def logicalIndexAt(self, at: QPoint | int) -> int:  # type: ignore[override]
        x = at.x() if isinstance(at, QPoint) else at
        span = self.stuck_at(x)
        return super().logicalIndexAt(x) if span is None else span[0]

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            for section, left, width in self.stuck()[0]:
                painter.save()
                self.paintSection(painter, QRect(left, 0, width, self.height()), section)
                painter.restore()

    def viewportEvent(self, event: QEvent) -> bool:
        """The mouse over a stuck section acts on it, and not on the sections that lie under it."""
        if not isinstance(event, QMouseEvent):
            return super().viewportEvent(event)
        if event.type() == QEvent.Type.MouseButtonPress or event.buttons() == Qt.MouseButton.NoButton:
            span = self.stuck_at(event.position().x())
            self._shift = 0 if span is None else self.sectionViewportPosition(span[0]) - span[1]
        place = event.position() + QPointF(self._shift, 0)
        return super().viewportEvent(
            QMouseEvent(event.type(), place, event.globalPosition(), event.button(), event.buttons(), event.modifiers())
        )
