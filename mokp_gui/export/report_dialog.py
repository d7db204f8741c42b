"""Asks what the report is to hold, beside a preview of its pages."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtWidgets import (
    QDialog,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QSizePolicy,
    QWidget,
)

from mokp_gui.document.jobs import Job
from mokp_gui.export.delivery import watching
from mokp_gui.export.paper import Report
from mokp_gui.export.preview import Preview
from mokp_gui.export.report import Press
from mokp_gui.widgets.parts import Line, button, column, combo, fill, frame, label, row
from solver.errors import InputError
from solver.exporting.report import SECTIONS, USUAL_TITLE, Contents, has_curve, optional_columns
from solver.table.summaries import group_columns
from solver.text.names import counted

_PAUSE_MS = 200  # after a key, before the pages are laid out again
_KEY = Qt.ItemDataRole.UserRole


class ReportDialog(QDialog):
    """`laying` makes the pages, and `sweeping` finds the budget curve beside it."""

    def __init__(self, parent: QWidget, press: Press, laying: Job, sweeping: Job) -> None:
        super().__init__(parent)
        self.setWindowTitle("Report")
        export = press.export
        assert export.entry is not None
        self._press, self._laying, self._sweeping = press, laying, sweeping
        self.contents = contents = Contents.noted_in(export.decision.notes)
        self.title = QLineEdit(contents.title, placeholderText=USUAL_TITLE, maxLength=200)
        self.note = QPlainTextEdit(export.entry.note, placeholderText="In your own words, for page one")
        self.note.setTabChangesFocus(True)
        available = {"curve": has_curve(export), "sure": export.stress is not None}
        offered = {key: title for key, title in SECTIONS.items() if available.get(key, True)}
        self.sections = _ticks(offered, lambda key: key not in contents.left_out)
        names = {each: export.table.column(each).name for each in optional_columns(export.table)}
        self.columns = _ticks(names, contents.columns_in(export).__contains__)
        groups = [(export.table.column(each).name, each) for each in group_columns(export.table)]
        self.group = combo("Split the spending by")
        fill(self.group, groups, contents.group)
        self.preview, self.state = Preview(), Line(look="muted")
        self.ok = button("&Save as PDF…", self.accept, "primary")
        self.ok.setDefault(True)
        fields = column(
            *_captioned("&Title", self.title, 0),
            *_captioned("&Why it was chosen", self.note, 2),
            *_captioned("S&ections after page one", self.sections, 4),
            *_captioned("&Columns beside each project", self.columns, 4),
            *(_captioned("Split the s&pending by", self.group, 0) if len(groups) > 1 else ()),
            spacing=4,
        )
        side = frame(fields)
        side.setFixedWidth(280)
        buttons = row((self.state, 1), self.ok, button("Close", self.reject))
        self.setLayout(column((row(side, (self.preview, 1), spacing=12), 1), buttons, margin=12, spacing=10))
        self.resize(QSize(1060, 860).boundedTo(parent.size() - QSize(24, 24)))
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._connect()
        self._lay_out()

    def _connect(self) -> None:
        self._pause.timeout.connect(self._lay_out)
        self.title.textChanged.connect(lambda title: self._change(title=title))
        self.note.textChanged.connect(self._pause.start)
        self.sections.itemChanged.connect(lambda: self._change(left_out=frozenset(_keys(self.sections, False))))
        self.columns.itemChanged.connect(lambda: self._change(columns=tuple(_keys(self.columns, True))))
        self.group.currentIndexChanged.connect(lambda: self._change(group=self.group.currentData()))
        self._laying.done.connect(self._show)
        self._sweeping.done.connect(self._lay_out)
        for job in (self._laying, self._sweeping):
            job.failed.connect(self._fail)

    def _change(self, **changes: Any) -> None:
        self.contents = replace(self.contents, **changes)
        self._pause.start()

    @property
    def busy(self) -> bool:
        return self._pause.isActive() or self._laying.running or self._sweeping.running

    def _lay_out(self) -> None:
        press, contents, note = self._press, self.contents, self.note.toPlainText()
        if press.lacks_curve(contents) and not self._sweeping.running:
            self._sweeping.start(lambda task: press.find_curve(task.stop))
        self._laying.start(lambda task: press.report(contents, note, watching(task)))

    def _show(self, report: Report) -> None:
        self.preview.show_report(report)
        waiting = ", while the budget curve is worked out…" if self._press.lacks_curve(self.contents) else ""
        self.state.setText(counted(len(report.pages), "page") + waiting)

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        self.state.setText(str(error))

    def run(self) -> bool:
        accepted = bool(self.exec())
        self._pause.stop()
        self._laying.done.disconnect(self._show)
        self._sweeping.done.disconnect(self._lay_out)
        for job in (self._laying, self._sweeping):
            job.failed.disconnect(self._fail)
            job.abandon()
        self.deleteLater()
        return accepted


def _captioned(text: str, field: QWidget, stretch: int) -> tuple[QWidget, tuple[QWidget, int], int]:
    caption = label(text, "heading")
    caption.setBuddy(field)
    field.setMinimumHeight(min(50, field.sizeHint().height()))
    field.setSizePolicy(
        QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored if stretch else QSizePolicy.Policy.Fixed
    )
    return caption, (field, stretch), 6


def _ticks(titles: Mapping[Any, str], ticked: Callable[[Any], bool]) -> QListWidget:
    listed = QListWidget()
    listed.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    for key, title in titles.items():
        item = QListWidgetItem(title, listed)
        item.setData(_KEY, key)
        item.setCheckState(Qt.CheckState.Checked if ticked(key) else Qt.CheckState.Unchecked)
    return listed


def _keys(listed: QListWidget, ticked: bool) -> list[Any]:
    items = map(listed.item, range(listed.count()))
    return [item.data(_KEY) for item in items if (item.checkState() == Qt.CheckState.Checked) == ticked]
