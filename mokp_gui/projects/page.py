"""The Projects page."""

from functools import partial
from itertools import islice

from PySide6.QtWidgets import QLineEdit, QSplitter, QWidget

from mokp_gui.document.document import Document
from mokp_gui.projects.model import FIRST
from mokp_gui.projects.rules import Rules
from mokp_gui.projects.settings import Settings
from mokp_gui.projects.table import ProjectTable
from mokp_gui.widgets.parts import Line, button, column, frame, row, scrolling
from solver.names import counted
from solver.project import edits
from solver.project.building import Fault, cell_faults, describe_fault


class ProjectsPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.table, self.settings, self.rules = ProjectTable(document), Settings(document), Rules(document)
        self.search = QLineEdit(placeholderText="Find a project", clearButtonEnabled=True)
        self.search.setMaximumWidth(240)
        self.search.textChanged.connect(self.table.cells.search)
        self.count = Line(look="muted")
        self.message = Line()
        self.show_fault = button("Show", self._show_first_fault)
        self.zero = button("Take blanks as 0", partial(self._settle, "zero"))
        self.skip = button("Skip those projects", partial(self._settle, "skip"))
        self.banner = frame(row((self.message, 1), self.show_fault, self.zero, self.skip, margin=6), "banner")
        self.banner.setMinimumHeight(self.zero.sizeHint().height() + 14)
        add = button("Add project", self._add_project)
        tools = row(
            add,
            button("Duplicate", self.table.duplicate),
            button("Delete", self.table.delete),
            6,
            (self.count, 1),
            self.search,
        )
        side = scrolling(frame(column(self.settings, (self.rules, 1), margin=12, spacing=14)))
        side.setMinimumWidth(330)
        splitter = QSplitter(childrenCollapsible=False, handleWidth=8)
        # The banner sits below the table, so that cells do not jump while they are typed.
        splitter.addWidget(frame(column(tools, (self.table, 1), self.banner)))
        splitter.addWidget(frame(column(side), "card"))
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([900, 360])
        self.setLayout(column(splitter, margin=8))
        self.setFocusProxy(self.table)
        document.project_changed.connect(self._follow)
        document.opened.connect(self.search.clear)
        self._follow()

    def _add_project(self) -> None:
        self.search.clear()
        self.table.add_project()

    def _follow(self) -> None:
        project = self._document.project
        off = sum(not each.enabled for each in project.rows)
        self.count.setText(
            counted(len(project.active_rows), "project") + (f", and {off:,} switched off" if off else "")
        )
        faults = list(islice(cell_faults(project), 1000))
        self._say(
            describe_fault(project, faults[0]) + (f" And {len(faults) - 1:,} more." if faults[1:] else "")
            if faults
            else ""
        )
        self.show_fault.setVisible(bool(faults))
        for cure in (self.zero, self.skip):
            cure.setVisible(any(fault.missing for fault in faults))

    def _say(self, text: str) -> None:
        self.message.setText(text)
        self.banner.setVisible(bool(text))

    def _settle(self, policy: str) -> None:
        self._document.edit("the blanks", edits.settle_blanks(self._document.project, policy))

    def _show_first_fault(self) -> None:
        self.point_at(self.message.text(), next(cell_faults(self._document.project)))

    def point_at(self, message: str, subject: Fault | str) -> None:
        """Say what keeps the project from being solved, and go there."""
        self._say(message)
        if isinstance(subject, Fault):
            self.search.clear()
            project = self._document.project
            self.table.go_to(project.row_at[subject.row.id], FIRST + project.column_at[subject.column])
            self.table.setFocus()
        elif subject == "budget":
            self.settings.edit_budget()
        elif subject == "cost":
            self._say(f"{message} Right-click its header and pick Cost.")
        else:
            {"criteria": self.settings.add, "rules": self.rules.list}.get(subject, self.table).setFocus()
