"""The Projects page."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSplitter, QWidget

from mokp_gui.document.document import Document
from mokp_gui.projects.column_dialogs import RatingDialog
from mokp_gui.projects.model import FIRST
from mokp_gui.projects.rules import Rules
from mokp_gui.projects.settings import Settings
from mokp_gui.projects.table import ProjectTable
from mokp_gui.widgets.command import Command, Key
from mokp_gui.widgets.parts import Line, button, column, frame, label, row, scrolling, shortened
from mokp_gui.widgets.search import SearchField
from solver.table import edits
from solver.table.building import Fault, describe_fault
from solver.table.suggestions import wants_ratings
from solver.table.summaries import lock_warning
from solver.text.names import counted


class ProjectsPage(QWidget):
    solve_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.table, self.settings, self.rules = ProjectTable(document), Settings(document), Rules(document)
        self.search = SearchField()
        self.search.setMaximumWidth(240)
        self.search.textChanged.connect(self._narrow)
        self.count = Line(look="muted")
        self.message = label(wrap=True)
        self.show_fault = button("Show", self._show_first_fault)
        self.zero = button("Take blanks as 0", partial(self._settle, "zero"))
        self.skip = button("Skip those projects", partial(self._settle, "skip"))
        self.rate = button("Set ratings…", self._rate)
        cures = (self.show_fault, self.rate, self.zero, self.skip)
        self.banner = frame(row((self.message, 1), *cures, margin=6), "banner")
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
        splitter.setObjectName("projects")
        # The banner sits below the table, so that cells do not jump while they are typed.
        splitter.addWidget(frame(column(tools, (self.table, 1), self.banner)))
        self.solve = button("Find the best plans", self.solve_wanted.emit, "primary")
        splitter.addWidget(frame(column(side, column(self.solve, margin=12)), "card"))
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([900, 360])
        self.setLayout(column(splitter, margin=8))
        self.setFocusProxy(self.table)
        document.table_changed.connect(self._follow)
        document.opened.connect(self.search.clear)
        self.commands = [
            Command("Edit", "Cu&t", self.table.cut, (Key.Cut,)),
            Command("Edit", "&Find project", self.search.begin, (Key.Find,)),
            Command("Edit", "&Add project", self._add_project, ("Ctrl+Shift+A",), starts_group=True),
            Command("Edit", "Dup&licate projects", self.table.duplicate, ("Ctrl+Shift+D",)),
            Command("Edit", "&Delete projects", self.table.delete, ("Ctrl+-",)),
            Command("Edit", "Add cr&iterion…", partial(self.settings.add_column, "max"), starts_group=True),
            Command("Edit", "Add co&mbined column…", self.settings.add_combined),
            Command("Edit", "Add rul&e…", self.rules.add, ("Ctrl+R",)),
            Command("Edit", "Set the &budget", self.settings.edit_budget, ("Ctrl+B",)),
        ]
        self._follow()

    def _narrow(self) -> None:
        self.table.cells.search(self.search.matches if self.search.text().strip() else None)

    def _add_project(self) -> None:
        self.search.clear()
        self.table.add_project()

    def _follow(self) -> None:
        table = self._document.table
        off = sum(not each.enabled for each in table.rows)
        self.count.setText(counted(len(table.active_rows), "project") + (f", and {off:,} switched off" if off else ""))
        faults = self.table.cells.faults
        self._say(self._describe(faults[0]) if faults else lock_warning(table))
        self.show_fault.setVisible(bool(faults))
        words = bool(faults) and not faults[0].missing and wants_ratings(table, faults[0].column)
        self.rate.setVisible(words)
        for cure in (self.zero, self.skip):
            cure.setVisible(not words and any(fault.missing for fault in faults))

    def _describe(self, fault: Fault) -> str:
        """A long name is shortened, so that the reason has room."""
        table, others = self._document.table, len(self.table.cells.faults) - 1
        name = table.label(fault.row.id)
        words = describe_fault(table, fault).replace(name, shortened(name, 40), 1)
        return f"{words} And {others:,} more." if others > 0 else words

    def _say(self, text: str) -> None:
        self.message.setText(text)
        self.banner.setVisible(bool(text))

    def _settle(self, policy: str) -> None:
        self._document.edit("the blanks", edits.settle_blanks(self._document.table, policy))

    def _rate(self) -> None:
        RatingDialog(self, self._document, self.table.cells.faults[0].column).run()

    def _show_first_fault(self) -> None:
        self.point_at(self.message.text(), self.table.cells.faults[0])

    def point_at(self, message: str, subject: Fault | str) -> None:
        """Say what keeps the project from being solved, and go there."""
        self._say(self._describe(subject) if isinstance(subject, Fault) else message)
        if isinstance(subject, Fault):
            self.search.clear()
            table = self._document.table
            self.table.go_to(self.table.cells.position_of(subject.row.id), FIRST + table.column_at[subject.column])
            self.table.setFocus()
        elif subject == "budget":
            self.settings.edit_budget()
        elif subject == "cost":
            self._say(f"{message} To choose one, right-click its header.")
        else:
            {"criteria": self.settings.add, "rules": self.rules.list}.get(subject, self.table).setFocus()
