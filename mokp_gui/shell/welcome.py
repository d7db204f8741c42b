"""The first page, the help, and About."""

import platform
from functools import partial
from importlib import metadata

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QBoxLayout, QDialog, QLabel, QPushButton, QTextBrowser, QWidget

from mokp_gui import places
from mokp_gui.shell.files import Files, recent_files
from mokp_gui.widgets.parts import STRETCH, button, caption, column, empty, frame, label, row

_BUILT_ON = ("PySide6-Essentials", "pyqtgraph", "NumPy", "Numba", "highspy")


class Welcome(QWidget):
    def __init__(self, files: Files) -> None:
        super().__init__()
        self._files = files
        self.example = button("Try an example", files.open_capital_example, "primary")
        cards = row(
            _card(button("Open a file…", files.choose), "A spreadsheet as it is, or a saved project. Or drop it here."),
            _card(button("Paste a table", files.paste), "Copy rows in your spreadsheet, with their header, and paste."),
            _card(self.example, "Forty made-up projects of a town, solved in one click."),
            spacing=12,
        )
        self._recent = column(spacing=4)
        body = column(
            _masthead(),
            cards,
            row(
                button("Start with an empty table", files.new),
                STRETCH,
                button("A larger example, with years and rules", files.open_plan_example),
            ),
            self._recent,
            spacing=20,
        )
        self.setLayout(row(STRETCH, column(STRETCH, body, STRETCH, STRETCH), STRETCH, margin=16))
        files.recent_changed.connect(self._list_recent)
        self._list_recent()

    def _list_recent(self) -> None:
        empty(self._recent)
        paths = recent_files()[:5]
        if paths:
            self._recent.addWidget(label("Recent", "heading"))
        for path in paths:
            link = button(caption(str(path), 80), partial(self._files.open, path))
            link.setStyleSheet("text-align: left")
            self._recent.addWidget(link)


def _masthead() -> QBoxLayout:
    icon = QLabel()
    icon.setPixmap(QIcon(str(places.RESOURCES / "icon.svg")).pixmap(64, 64))
    purpose = label("Choose projects under a budget when criteria conflict.", "muted")
    return row(icon, column(label(places.TITLE, "title"), purpose), STRETCH, spacing=16)


def _card(action: QPushButton, text: str) -> QWidget:
    action.setMinimumHeight(36)
    card = frame(column(action, label(text, "muted", wrap=True), STRETCH, margin=14, spacing=10), "card")
    card.setFixedWidth(17 * card.fontMetrics().height() - 20)
    return card


def help_dialog(parent: QWidget) -> QDialog:
    dialog = QDialog(parent)
    dialog.setObjectName("help")
    dialog.setWindowTitle("How it works")
    page = QTextBrowser()
    page.document().setDocumentMargin(14)
    page.setHtml((places.RESOURCES / "help.html").read_text(encoding="utf-8"))
    dialog.setLayout(column(page, row(STRETCH, button("Close", dialog.close)), margin=10))
    dialog.resize(QSize(660, 620).boundedTo(parent.screen().availableSize() - QSize(40, 60)))
    return dialog


def about_dialog(parent: QWidget) -> QDialog:
    dialog = QDialog(parent)
    dialog.setObjectName("about")
    dialog.setWindowTitle(f"About {places.TITLE}")
    parts = ", ".join(f"{name} {_version(name)}" for name in _BUILT_ON)
    lines = [
        f"Version {_version('mokp-explorer')}",
        f"Built on Python {platform.python_version()}, {parts}.",
        f"Your data stays on this computer. Settings and recovery copies are in {places.data_folder()}",
    ]
    facts = label("\n\n".join(lines), wrap=True)
    facts.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    dialog.setLayout(column(_masthead(), facts, row(STRETCH, button("Close", dialog.close)), margin=20, spacing=16))
    return dialog


def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "unknown"
