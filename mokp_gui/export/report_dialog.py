"""Asks for the report's title and reason, beside a preview of its pages."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QListWidgetItem, QPlainTextEdit, QSizePolicy, QWidget

from mokp_gui.document.jobs import Job, Task
from mokp_gui.export.delivery import watching
from mokp_gui.export.paper import Pages, typeset
from mokp_gui.export.preview import Preview
from mokp_gui.widgets.parts import STRETCH, Line, button, column, combo, fill, frame, label, row, show_text
from solver.errors import InputError
from solver.exporting.blocks import Report
from solver.exporting.report import USUAL_TITLE, Contents, Press, offered_sections, optional_columns
from solver.table.summaries import group_columns
from solver.text.names import counted

_PAUSE_MS = 200  # after a key, before the pages are laid out again
_KEY = Qt.ItemDataRole.UserRole


def report_of(press: Press, contents: Contents, note: str, task: Task) -> Report:
    """With the note as it stands in the dialog, which the decision does not have yet."""
    export = press.export
    assert export.entry is not None
    return press.report(contents, replace(export, entry=replace(export.entry, note=note), watch=watching(task)))


class ReportDialog(QDialog):
    """`laying` makes the pages, and `searching` finds what they still lack. `kind` is the format asked for."""

    def __init__(self, parent: QWidget, press: Press, laying: Job, searching: Job) -> None:
        super().__init__(parent)
        self.setWindowTitle("Report")
        export = press.export
        assert export.entry is not None
        self._press, self._laying, self._searching = press, laying, searching
        self.kind = "pdf"
        self.contents = Contents.noted_in(export.decision.notes)
        self.title = QLineEdit(self.contents.title, placeholderText=USUAL_TITLE, maxLength=200)
        self.note = QPlainTextEdit(export.entry.note, placeholderText="In your own words, for page one")
        self.note.setTabChangesFocus(True)
        self.note.setMaximumHeight(170)
        self.more = button("&More options", self._show_details, "link")
        self._details = self._make_details()
        self.preview, self.state = Preview(), Line(look="muted")
        self.problem = label(look="error", wrap=True)
        self.problem.hide()
        self.ok = button("&Save as PDF…", self.accept, "primary")
        hint = "One HTML file that opens offline and on a phone, with projects to search and sort"
        self.web = button("Save as we&b page…", self._accept_html, hint=hint)
        self._side = column(
            *_captioned("&Title", self.title, 0),
            *_captioned("&Why this plan", self.note, 2),
            row(self.more, STRETCH),
            (self._details, 6),
            STRETCH,
            spacing=4,
        )
        side = frame(self._side)
        side.setFixedWidth(280)
        buttons = row((self.state, 1), self.web, self.ok, button("Close", self.reject))
        body = row(side, (self.preview, 1), spacing=16)
        self.setLayout(column((body, 1), self.problem, buttons, margin=16, spacing=12))
        self.ok.setDefault(True)
        self._details.hide()
        self.resize(QSize(1060, 860).boundedTo(parent.size() - QSize(24, 24)))
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._connect()
        self._lay_out()

    def _make_details(self) -> QWidget:
        export, contents = self._press.export, self.contents
        self.sections = _ticks(offered_sections(export), lambda key: key not in contents.left_out)
        names = {each: export.table.column(each).name for each in optional_columns(export.table)}
        self.columns = _ticks(names, contents.columns_in(export).__contains__)
        groups = [(export.table.column(each).name, each) for each in group_columns(export.table)]
        self.group = combo("Split the spending by")
        fill(self.group, groups, contents.group)
        fields = column(
            *_captioned("S&ections after page one", self.sections, 1),
            *_captioned("&Columns beside each project", self.columns, 1),
            *(_captioned("Split the s&pending by", self.group, 0) if len(groups) > 1 else ()),
            spacing=4,
        )
        return frame(fields)

    def _show_details(self) -> None:
        self._side.setStretch(self._side.count() - 1, 0)
        self._details.show()
        self.sections.setFocus()
        self.more.hide()

    def _accept_html(self) -> None:
        self.kind = "html"
        self.accept()

    def _connect(self) -> None:
        self._pause.timeout.connect(self._lay_out)
        self.title.textChanged.connect(lambda title: self._change(title=title))
        self.note.textChanged.connect(self._wait_a_moment)
        self.sections.itemChanged.connect(lambda: self._change(left_out=frozenset(_keys(self.sections, False))))
        self.columns.itemChanged.connect(lambda: self._change(columns=tuple(_keys(self.columns, True))))
        self.group.currentIndexChanged.connect(lambda: self._change(group=self.group.currentData()))
        self._laying.done.connect(self._show)
        self._searching.done.connect(self._lay_out)
        self._searching.progressed.connect(self._wait_a_moment)
        for job in (self._laying, self._searching):
            job.failed.connect(self._fail)

    def _change(self, **changes: Any) -> None:
        self.contents = replace(self.contents, **changes)
        self._pause.start()

    def _wait_a_moment(self) -> None:
        self._pause.start()

    @property
    def busy(self) -> bool:
        return self._pause.isActive() or self._laying.running or self._searching.running

    def _lay_out(self) -> None:
        self._pause.stop()
        press, contents, note = self._press, self.contents, self.note.toPlainText()
        if press.needs_search(contents) and not self._searching.running:
            self._searching.start(lambda task: press.search(contents, task.stop, task.report))
        self._laying.start(lambda task: typeset(report_of(press, contents, note, task), watching(task)))

    def _show(self, pages: Pages) -> None:
        self.preview.show_report(pages)
        waiting = " so far. Still working out the rest…" if self._press.needs_search(self.contents) else ""
        self.state.setText(counted(len(pages.pages), "page") + waiting)
        show_text(self.problem, pages.font_problem)

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        show_text(self.problem, str(error))

    def run(self) -> bool:
        accepted = bool(self.exec())
        self._pause.stop()
        self._laying.done.disconnect(self._show)
        self._searching.done.disconnect(self._lay_out)
        self._searching.progressed.disconnect(self._wait_a_moment)
        for job in (self._laying, self._searching):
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
