"""The toolbar: the commonest commands, and the path of three pages."""

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QAction, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QSizePolicy, QToolBar, QToolButton, QWidget

from mokp_gui import places
from mokp_gui.widgets import theme

_ICON_SIZE = QSize(18, 18)


def _icon(name: str, colour: str) -> QIcon:
    drawing = (places.RESOURCES / "icons" / f"{name}.svg").read_bytes().replace(b"currentColor", colour.encode())
    icon = QIcon()
    for density in (1, 2, 3):
        for mode, opacity in ((QIcon.Mode.Normal, 1), (QIcon.Mode.Disabled, 0.35)):
            pixmap = QPixmap(_ICON_SIZE * density)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                painter.setOpacity(opacity)
                QSvgRenderer(drawing).render(painter)
            icon.addPixmap(pixmap, mode)
    return icon


class ToolBar(QToolBar):
    """`tools` are by the names of their icons."""

    def __init__(self, tools: dict[str, QAction], steps: list[QAction]) -> None:
        super().__init__("Main")
        self._tools = tools
        self._next_step = ""
        self.setMovable(False)
        self.setIconSize(_ICON_SIZE)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        for name, action in tools.items():
            if name == "solve":
                self.addSeparator()
            action.setIconVisibleInMenu(False)
            self.addAction(action)
        for name in ("undo", "redo"):
            self.button(tools[name]).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)
        for number, action in enumerate(steps, 1):
            action.setIconText(f"{number}  {action.iconText()}")
            self.addAction(action)
        self._draw_icons()

    def button(self, action: QAction) -> QToolButton:
        button = self.widgetForAction(action)
        assert isinstance(button, QToolButton)
        return button

    def emphasise(self, next_step: str) -> None:
        """Make one tool stand out, or with "" none."""
        if next_step == self._next_step:
            return
        self._next_step = next_step
        for name, action in self._tools.items():
            button = self.button(action)
            button.setProperty("look", "primary" if name == next_step else "")
            button.style().unpolish(button)
            button.style().polish(button)
        self._draw_icons()

    def _draw_icons(self) -> None:
        for name, action in self._tools.items():
            action.setIcon(_icon(name, "white" if name == self._next_step else theme.current().text))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange:
            self._draw_icons()
        super().changeEvent(event)
