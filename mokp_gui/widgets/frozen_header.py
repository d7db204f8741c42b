"""A table's header, one section of which stays in view."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QWidget


class FrozenHeader(QHeaderView):
    """The section that `frozen` names sticks to the left edge once it would scroll past it."""

    def __init__(self, parent: QWidget, frozen: Callable[[], int | None]) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self.setSectionsClickable(True)
        self._frozen = frozen
        self._shift = 0

    def frozen(self) -> int | None:
        """None also where the section would leave the others too little room."""
        section = self._frozen()
        if section is None or section >= self.count() or self.sectionSize(section) > 0.7 * self.width():
            return None
        return section

    def stuck(self) -> tuple[int | None, int]:
        """The section that is held at the edge now, and its width."""
        section = self.frozen()
        if section is None or self.sectionViewportPosition(section) >= 0:
            return None, 0
        return section, self.sectionSize(section)

    def logicalIndexAt(self, at: QPoint | int) -> int:  # type: ignore[override]
        x = at.x() if isinstance(at, QPoint) else at
        section, width = self.stuck()
        return section if section is not None and x < width else super().logicalIndexAt(x)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        section, width = self.stuck()
        if section is not None:
            with QPainter(self.viewport()) as painter:
                self.paintSection(painter, QRect(0, 0, width, self.height()), section)

    def viewportEvent(self, event: QEvent) -> bool:
        """The mouse over a stuck section acts on it, and not on the sections that lie under it."""
        if not isinstance(event, QMouseEvent):
            return super().viewportEvent(event)
        if event.type() == QEvent.Type.MouseButtonPress or event.buttons() == Qt.MouseButton.NoButton:
            section, width = self.stuck()
            over = section is not None and event.position().x() < width
            self._shift = self.sectionViewportPosition(section or 0) if over else 0
        place = event.position() + QPointF(self._shift, 0)
        return super().viewportEvent(
            QMouseEvent(event.type(), place, event.globalPosition(), event.button(), event.buttons(), event.modifiers())
        )
