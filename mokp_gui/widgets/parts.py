"""Small building blocks. Users' text passes through these, so that Qt never reads it as markup."""

import html
import re
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction, QFontMetrics, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QVBoxLayout,
    QWidget,
)

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
STRETCH = None
GAP = 10  # around a page, and between its cards
_FLAT = ("link", "quiet", "icon", "segment")  # a click leaves no focus ring on these
_NUMBER_BEGUN = re.compile(r"[-+−$€£]*\d[\d.,]*…$")
_NUMBER_GOES_ON = re.compile(r"[.,]?\d")


def tip(text: str) -> str:
    """Text for a tooltip, which always interprets HTML."""
    return "<qt>" + html.escape(text[:1500]).replace("\n", "<br>") + "</qt>" if text else ""


def caption(text: str, most: int = 60) -> str:
    """Text for a button or menu, where & would mark a shortcut."""
    return shortened(text, most).replace("&", "&&")


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most // 2]}…{text[-(most - most // 2 - 1) :]}"


def elided(text: str, room: int, metrics: QFontMetrics) -> str:
    """Cut short, but never inside a number, which would read as a smaller one."""
    cut = metrics.elidedText(text, Qt.TextElideMode.ElideRight, room)
    if cut != text and _NUMBER_GOES_ON.match(text, len(cut) - 1):
        return _NUMBER_BEGUN.sub("…", cut)
    return cut


def two_lines(text: str, room: int, metrics: QFontMetrics) -> str:
    """If it does not fit on one, broken as evenly as the words allow, and cut short if that is not enough."""
    lines, words = [text], text.split()
    if metrics.horizontalAdvance(text) > room and len(words) > 1:
        splits = ([" ".join(words[:at]), " ".join(words[at:])] for at in range(1, len(words)))
        lines = min(splits, key=lambda split: max(map(metrics.horizontalAdvance, split)))
    return "\n".join(elided(line, room, metrics) for line in lines)


def wrapped(text: str, room: int, metrics: QFontMetrics, most: int) -> list[str]:
    """On up to `most` lines, each cut short if it must be."""
    lines: list[str] = []
    for word in text.split():
        if lines and (len(lines) == most or metrics.horizontalAdvance(f"{lines[-1]} {word}") <= room):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [elided(line, room, metrics) for line in lines]


def label(text: str = "", look: str = "", wrap: bool = False) -> QLabel:
    result = QLabel()
    result.setTextFormat(Qt.TextFormat.PlainText)
    result.setText(text)
    result.setProperty("look", look)
    if wrap:
        result.setWordWrap(True)
        result.setMinimumWidth(1)  # one long word must not widen the window
    return result


def show_text(target: QLabel, text: str) -> None:
    target.setText(text)
    target.setVisible(bool(text))


class Line(QLabel):
    """One line of plain text that is cut short, with a tooltip, rather than widen its window."""

    def __init__(self, text: str = "", look: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("look", look)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setText(text)

    def setText(self, text: str) -> None:
        super().setText(text)
        self.setToolTip(tip(text))

    def minimumSizeHint(self) -> QSize:
        return QSize(40, self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), elided(self.text(), self.width(), self.fontMetrics()))


def button(text: str, clicked: Callable[[], object] | None = None, look: str = "", hint: str = "") -> QPushButton:
    result = QPushButton(text)
    result.setProperty("look", look)
    result.setToolTip(tip(hint))
    result.setAutoDefault(False)
    result.setFocusPolicy(Qt.FocusPolicy.TabFocus if look in _FLAT else Qt.FocusPolicy.StrongFocus)
    if clicked is not None:
        result.clicked.connect(lambda: clicked())
    return result


def menu_button(text: str, offer: Callable[[QMenu], object], look: str = "menu", hint: str = "") -> QPushButton:
    """`offer` fills the menu anew each time that it opens."""
    result = button(text, look=look, hint=hint)
    attach_menu(result, offer)
    return result


def attach_menu(target: QPushButton, offer: Callable[[QMenu], object]) -> None:
    menu = QMenu(target)

    def refill() -> None:
        menu.clear()
        for submenu in menu.findChildren(QMenu):
            submenu.setParent(None)
            submenu.deleteLater()
        offer(menu)

    menu.aboutToShow.connect(refill)
    target.setMenu(menu)


class _UndoFilter(QObject):
    def eventFilter(self, field: QObject, event: QEvent) -> bool:
        keys = QKeySequence.StandardKey
        asking = event.type() == QEvent.Type.ShortcutOverride
        return asking and isinstance(event, QKeyEvent) and (event.matches(keys.Undo) or event.matches(keys.Redo))


def leave_undo_to_window(field: QWidget) -> None:
    """For a field whose text is in the document's history, and which would otherwise swallow Ctrl+Z."""
    field.installEventFilter(_UndoFilter(field))


class _Combo(QComboBox):
    def paintEvent(self, event: QPaintEvent) -> None:
        """Qt would cut a long entry off without a sign."""
        painter, option, box = QStylePainter(self), QStyleOptionComboBox(), QStyle.ComplexControl.CC_ComboBox
        self.initStyleOption(option)
        room = self.style().subControlRect(box, option, QStyle.SubControl.SC_ComboBoxEditField, self).width()
        text = self.fontMetrics().elidedText(self.currentText(), Qt.TextElideMode.ElideRight, room - 2)
        painter.drawComplexControl(box, option)
        setattr(option, "currentText", text)  # noqa: B010  (some PySide6 versions do not declare it)
        painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)
        painter.end()


def combo(name: str, letters: int = 8) -> QComboBox:
    """A box whose width does not follow its longest entry. `name` is for screen readers."""
    result = _Combo()
    result.setAccessibleName(name)
    result.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    result.setMinimumContentsLength(letters)
    return result


def fill(box: QComboBox, entries: list[tuple[str, Any]], current: Any = None) -> None:
    if entries != [(box.itemText(at), box.itemData(at)) for at in range(box.count())]:
        box.clear()
        for text, value in entries:
            box.addItem(text, value)
        box.view().setMinimumWidth(min(480, box.view().sizeHintForColumn(0) + 30))
    box.setCurrentIndex(next((at for at, (_, value) in enumerate(entries) if value == current), 0))


Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | int | None


def row(*parts: Part, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    """A part is a widget or layout, one of those with its stretch, a gap in pixels, or STRETCH."""
    return _pack(QHBoxLayout(), parts, margin, spacing)


def column(*parts: Part, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _pack(QVBoxLayout(), parts, margin, spacing)


def _pack(layout: QBoxLayout, parts: tuple[Part, ...], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        content, stretch = part if isinstance(part, tuple) else (part, 0)
        if content is None:
            layout.addStretch(1)
        elif isinstance(content, int):
            layout.addSpacing(content)
        elif isinstance(content, QLayout):
            layout.addLayout(content, stretch)
        else:
            layout.addWidget(content, stretch)
    return layout


def frame(layout: QLayout, look: str = "") -> QFrame:
    result = QFrame()
    result.setProperty("look", look)
    result.setLayout(layout)
    return result


def card(*parts: Part, margin: int = 14, spacing: int = 8) -> QFrame:
    return frame(column(*parts, margin=margin, spacing=spacing), "card")


def divider() -> QFrame:
    return frame(column(), "divider")


def add_switch(menu: QMenu, text: str, run: Callable[[], object], ticked: bool) -> QAction:
    entry = menu.addAction(text, run)
    entry.setCheckable(True)
    entry.setChecked(ticked)
    return entry


def set_look(widget: QWidget, look: str) -> None:
    """For a widget that is already shown."""
    if widget.property("look") != look:
        widget.setProperty("look", look)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidget(content)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.viewport().setAutoFillBackground(False)
    content.setAutoFillBackground(False)
    return area


def empty(layout: QLayout) -> None:
    """Remove the widgets of a layout, which may be the senders of the signal being handled."""
    while (item := layout.takeAt(0)) is not None:
        if (widget := item.widget()) is not None:
            widget.hide()
            widget.deleteLater()
