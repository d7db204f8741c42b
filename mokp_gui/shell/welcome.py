"""The first page, the help, and About."""

import platform
from functools import partial
from importlib import metadata

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QBoxLayout, QDialog, QLabel, QTextBrowser, QWidget

from mokp_gui import places
from mokp_gui.shell.files import Files, recent_files
from mokp_gui.shell.status import PREPARING
from mokp_gui.widgets.parts import GAP, STRETCH, Line, button, caption, card, column, empty, frame, label, row
from solver.version import VERSION

_BUILT_ON = ("PySide6-Essentials", "pyqtgraph", "NumPy", "Numba", "highspy")


class Welcome(QWidget):
    def __init__(self, files: Files) -> None:
        super().__init__()
        self._files = files
        self.open = button("Open a spreadsheet…", files.choose, "primary")
        self.example = button("Try an example", files.open_plan_example, hint="A made-up town's three-year plan")
        for each in (self.open, self.example):
            each.setMinimumHeight(2 * self.fontMetrics().height() + 10)
        others = row(
            label("Or drop a file here,", "muted"),
            button("paste a table", files.paste, "link", "Copy rows in your spreadsheet first, with their header"),
            label("or", "muted"),
            button("start with an empty one", files.new, "link"),
            STRETCH,
            spacing=0,
        )
        start = card(
            label("Start from your list of projects", "headline"),
            label("One row a project, with its cost and what it achieves. Excel or CSV, just as it is.", "muted", True),
            6,
            row((self.open, 1), (self.example, 1), spacing=GAP),
            others,
            margin=24,
        )
        start.setMinimumWidth(self.fontMetrics().horizontalAdvance("n" * 72))
        self.preparing = label(PREPARING, "muted")
        self._recent = column(spacing=0)
        body = column(_masthead(), start, self.preparing, self._recent, spacing=20)
        self.setLayout(row(STRETCH, column(STRETCH, STRETCH, body, STRETCH, STRETCH, STRETCH), STRETCH, margin=GAP))
        files.recent_changed.connect(self._list_recent)
        self._list_recent()

    def _list_recent(self) -> None:
        empty(self._recent)
        paths = recent_files()[:5]
        if paths:
            self._recent.addWidget(frame(row(7, label("Recent", "heading"))))
        for path in paths:
            link = button(caption(path.name, 50), partial(self._files.open, path), "link")
            self._recent.addWidget(frame(row(link, (Line(str(path.parent), "muted"), 1))))


def _masthead() -> QBoxLayout:
    icon = QLabel()
    icon.setPixmap(QIcon(str(places.RESOURCES / "icon.svg")).pixmap(64, 64))
    purpose = label("Choose the projects to fund when you cannot have everything.", "muted")
    return row(icon, column(label(places.TITLE, "title"), purpose, spacing=0), STRETCH, spacing=16)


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
        f"Version {VERSION}",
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
