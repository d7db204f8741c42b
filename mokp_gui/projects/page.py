"""The Projects page."""

from functools import partial
from itertools import islice

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QWidget

from mokp_gui.document.document import Document
from mokp_gui.projects.column_dialogs import RatingDialog
from mokp_gui.projects.criteria import Criteria
from mokp_gui.projects.financing import FundList, Offers, YearCaps
from mokp_gui.projects.rules import Rules
from mokp_gui.projects.settings import CurrentPlan, Settings
from mokp_gui.projects.table import ProjectTable
from mokp_gui.widgets.command import Command, Key
from mokp_gui.widgets.parts import (
    GAP,
    STRETCH,
    Line,
    button,
    card,
    column,
    divider,
    frame,
    label,
    row,
    scrolling,
    shortened,
    show_text,
)
from mokp_gui.widgets.search import SearchField
from solver.importing.columns.doubts import group_warnings
from solver.table import edits
from solver.table.building import Fault, describe_fault
from solver.table.suggestions import wants_ratings
from solver.table.summaries import financing_warnings, lock_warning
from solver.text.names import counted, listing


class ProjectsPage(QWidget):
    solve_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.table, self.settings, self.rules = ProjectTable(document), Settings(document), Rules(document)
        self.criteria, self.current = Criteria(document), CurrentPlan(document)
        self.offers = Offers(document)
        self.funds, self.years = FundList(document, self.offers), YearCaps(document, self.offers)
        self.sharing = label(look="muted", wrap=True)
        self.current.ticking.connect(self.table.tick_current_plan)
        self.search = SearchField()
        self.search.setFixedWidth(220)
        self.search.textChanged.connect(self._narrow)
        self.count = Line(look="headline")
        self.solve = button("", self.solve_wanted.emit, "primary")
        self.solve.setMinimumHeight(2 * self.fontMetrics().height() + 8)
        self.message = label(wrap=True)
        self.show_fault = button("Show", self._show_first_fault, "link")
        self.zero = button("Take blanks as 0", partial(self._settle, "zero"))
        self.skip = button("Skip those projects", partial(self._settle, "skip"))
        self.rate = button("Set ratings…", self._rate)
        cures = (self.show_fault, self.rate, self.zero, self.skip)
        self.banner = frame(row((self.message, 1), *cures, margin=8), "banner")
        self._lay_out()
        self.setFocusProxy(self.table)
        document.table_changed.connect(self._follow)
        document.result_changed.connect(self._name_next_step)
        document.changed.connect(self._name_scenario)
        document.opened.connect(self.search.clear)
        self.commands = [
            Command("Edit", "Cu&t", self.table.cut, (Key.Cut,)),
            Command("Edit", "&Find project", self.search.begin, (Key.Find,)),
            Command("Edit", "&Add project", self._add_project, ("Ctrl+Shift+A",), starts_group=True),
            Command("Edit", "Dup&licate projects", self.table.duplicate, ("Ctrl+Shift+D",)),
            Command("Edit", "&Delete projects", self.table.delete, ("Ctrl+-",)),
            Command("Edit", "Add cr&iterion…", partial(self.criteria.add_column, "max"), starts_group=True),
            Command("Edit", "Add a column from a for&mula…", self.criteria.add_calculated),
            Command("Edit", "R&oles of the columns…", self.criteria.choose_columns),
            Command("Edit", "Add rul&e…", self.rules.add, ("Ctrl+R",)),
            Command("Edit", "Fund&s…", self.offers.edit_funds),
            Command("Edit", "&Years…", self.offers.edit_years),
            Command("Edit", "Set the &budget", self.settings.edit_budget, ("Ctrl+B",)),
        ]
        self._follow()

    def _lay_out(self) -> None:
        tools = row((self.count, 1), button("Add project", self._add_project, "link"), self.search)
        tools.setContentsMargins(13, 9, 9, 9)
        # The banner sits below the table, so that cells do not jump while they are typed.
        left = column((card(tools, divider(), (self.table, 1), 4, margin=1, spacing=0), 1), self.banner, spacing=GAP)
        money = column(self.sharing, self.settings, self.offers, spacing=4)
        sections = money, divider(), self.criteria, self.funds, self.years, divider(), self.rules, self.current
        self._side = side = scrolling(frame(column(*sections, STRETCH, margin=14, spacing=9)))
        side.setMinimumWidth(self.fontMetrics().horizontalAdvance("n" * 38))
        side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        splitter = QSplitter(childrenCollapsible=False, handleWidth=GAP)
        splitter.setObjectName("projects")
        splitter.addWidget(frame(left))
        splitter.addWidget(card((side, 1), column(self.solve, margin=12), margin=1, spacing=0))
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([900, 340])
        self.setLayout(column(splitter, margin=GAP))

    def _name_next_step(self) -> None:
        fresh = self._document.result is not None and not self._document.out_of_date
        self.solve.setText("See the trade-offs" if fresh else "Find the best plans")

    def finish_typing(self) -> None:
        self.table.finish_typing()
        self.years.finish_typing()

    def _name_scenario(self) -> None:
        decision = self._document.decision
        own = f'The budget, criteria and rules below belong to "{shortened(decision.name, 40)}"'
        own += ", and to scenarios that do not differ from it" * (decision.place == 0)
        show_text(self.sharing, f"{own}. The table is shared by all." * bool(decision.others))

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
        self._say(self._describe(faults[0]) if faults else " ".join(filter(None, self._warnings())))
        self.show_fault.setVisible(bool(faults))
        words = bool(faults) and not faults[0].missing and wants_ratings(table, faults[0].column)
        self.rate.setVisible(words)
        for cure in (self.zero, self.skip):
            cure.setVisible(not words and any(fault.missing for fault in faults))

    def _warnings(self) -> list[str]:
        table = self._document.table
        return [
            lock_warning(table),
            *financing_warnings(table),
            *(each.in_window for each in islice(group_warnings(table), 2)),
        ]

    def _describe(self, fault: Fault) -> str:
        """A long name is shortened, so that the reason has room."""
        table, others = self._document.table, len(self.table.cells.faults) - 1
        if others > 1 and all(each.missing for each in self.table.cells.faults):
            columns = dict.fromkeys(f'"{table.column(each.column).name}"' for each in self.table.cells.faults)
            return f"{others + 1:,} numbers are missing, in {listing(list(columns), most=3)}."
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
            self.table.go_to(self.table.cells.position_of(subject.row.id), self.table.cells.section_of(subject.column))
            self.table.setFocus()
        elif subject == "budget":
            self.settings.edit_budget()
        elif subject == "cost":
            self._say(f"{message} To choose one, press Choose beside Criteria.")
        else:
            {"criteria": self.criteria.choose, "rules": self.rules.list}.get(subject, self.table).setFocus()
