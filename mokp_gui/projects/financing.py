"""Beside the table: the funds and the years, or the offer of them."""

from dataclasses import replace
from decimal import Decimal
from functools import partial

from PySide6.QtWidgets import QGridLayout, QWidget

from mokp_gui.document.document import Document
from mokp_gui.projects.funds_dialog import FundsDialog
from mokp_gui.projects.timing_dialogs import LevelsDialog, YearsDialog, sum_is_cost
from mokp_gui.widgets.fields import AmountField
from mokp_gui.widgets.flow import Flow
from mokp_gui.widgets.parts import (
    RIGHT,
    STRETCH,
    Line,
    button,
    column,
    divider,
    empty,
    frame,
    label,
    leave_undo_to_window,
    row,
    shortened,
    show_text,
)
from solver.errors import InputError
from solver.importing.columns.profiles import profiles_of, yearly_costs
from solver.table import edits
from solver.table.rules import TotalLimit
from solver.table.rules.bounds import read_range, write_bound
from solver.table.table import Table
from solver.text.names import counted

_MOST_FUNDS = 12
_CAPS_ACROSS = 3


class Offers(QWidget):
    """The ways of spending the budget that are not in use."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._likely: list[int] = []
        self._judged: object = None
        self.funds = button("+ Funds", self.edit_funds, "link", "Pay from several pots, each with its own conditions")
        self.years = button("+ Years", self.edit_years, "link", "Cap each year, and let projects start later")
        self.levels = button("+ Partial funding", self.edit_levels, "link", "Let projects be funded in part")
        self.hunch, self.use_years = label(wrap=True), button("Use them as years", self._use_years)
        self._note = frame(column(self.hunch, row(self.use_years, STRETCH), margin=8), "note")
        self.setLayout(column(Flow(self.funds, self.years, self.levels, across=0, down=0), self._note, spacing=4))
        document.table_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        table = self._document.table
        # Judging the columns takes too long to repeat for every cell that is typed.
        if (judged := (table.columns, table.origin, min(len(table.rows), 10))) != self._judged:
            self._judged = judged
            series = yearly_costs(profiles_of(table)).values()
            self._likely = [part.id for part in next(iter(series), [])]
        if likely := self._likely * (table.years is None):
            first, last = (shortened(table.column(likely[at]).name, 30) for at in (0, -1))
            self.hunch.setText(f"{first} to {last} look like yearly costs.")
        self._note.setVisible(bool(likely))
        self.funds.setVisible(table.funds is None)
        self.years.setVisible(table.years is None and not likely)
        self.levels.setVisible(table.levels is None)

    def _use_years(self) -> None:
        table = self._document.table
        self._document.edit("the years", edits.with_years(table, self._likely, sum_is_cost(table, self._likely)))

    def edit_funds(self) -> None:
        FundsDialog(self, self._document).run()

    def edit_years(self) -> None:
        YearsDialog(self, self._document, self._likely).run()

    def edit_levels(self) -> None:
        LevelsDialog(self, self._document).run()


class FundList(QWidget):
    def __init__(self, document: Document, offers: Offers) -> None:
        super().__init__()
        self._document = document
        self.change = button("Edit…", offers.edit_funds, "link", "Type, paste or open the funds")
        self.lines: list[tuple[str, str, str]] = []
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(10)
        self._grid.setVerticalSpacing(4)
        self._grid.setColumnStretch(0, 1)
        heading = row(label("Funds", "headline"), STRETCH, self.change)
        self.setLayout(column(divider(), 5, heading, self._grid, spacing=4))
        document.table_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        table = self._document.table
        self.setVisible(table.funds is not None)
        if table.funds is None:
            return
        show, funds = table.unit(table.cost_column).show, table.funds.funds
        lines = [(f.name, counted(len(f.eligible(table)), "project"), show(f.size)) for f in funds[:_MOST_FUNDS]]
        if len(funds) > _MOST_FUNDS:
            lines.append((f"and {len(funds) - _MOST_FUNDS:,} more", "", ""))
        if lines != self.lines:
            self.lines = lines
            empty(self._grid)
            for at, (name, projects, size) in enumerate(lines):
                self._grid.addWidget(Line(name), at, 0)
                self._grid.addWidget(label(projects, "muted"), at, 1, RIGHT)
                self._grid.addWidget(label(size), at, 2, RIGHT)


def _with_cap(table: Table, year: int, text: str) -> Table:
    """A floor in the same rule stays."""
    old = table.cap_on(year)
    _, cap = read_range(table, year, "" if old is None else write_bound(table, year, old.at_least), text)
    if old is None:
        return table if cap is None else edits.add_rules(table, [TotalLimit(column=year, at_most=cap)])
    new = None if cap is None and old.at_least is None else replace(old, at_most=cap)
    return edits.set_rule(table, table.rules.index(old), new)


class YearCaps(QWidget):
    def __init__(self, document: Document, offers: Offers) -> None:
        super().__init__()
        self._document = document
        self.change = button("Edit…", offers.edit_years, "link", "The years' columns, late starts and inflation")
        self.caps: dict[int, AmountField] = {}
        self._listed: object = None
        self.terms, self.problem = label(look="muted", wrap=True), label(look="error", wrap=True)
        self.problem.hide()
        self._grid = QGridLayout()
        self._grid.setSpacing(5)
        heading = row(label("Yearly caps", "headline"), STRETCH, self.change)
        self.setLayout(column(divider(), 5, heading, self._grid, self.problem, self.terms, spacing=4))
        document.table_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        table, years = self._document.table, self._document.table.years
        self.setVisible(years is not None)
        listed = [] if years is None else list(zip(years.columns, years.names(table), strict=True))
        if listed != self._listed:
            self._listed, self.caps = listed, {}
            empty(self._grid)
            for at, (year, name) in enumerate(listed):
                self.caps[year] = field = AmountField()
                field.setAccessibleName(f"Cap for {name}")
                field.setPlaceholderText("no cap")
                field.editingFinished.connect(partial(self._commit, year))
                leave_undo_to_window(field)
                self._grid.addWidget(frame(column(Line(name, "muted"), field, spacing=1)), *divmod(at, _CAPS_ACROSS))
        for year in self.caps:
            self._show_cap(year)
        if years is not None:
            terms = years.sentence(table).partition(". A project may")[2]
            self.terms.setText(f"A project may{terms}." if terms else "No project may start late.")

    def _show_cap(self, year: int) -> None:
        table, field = self._document.table, self.caps[year]
        cap = None if (rule := table.cap_on(year)) is None else rule.at_most
        readable = cap is not None and table.decimal == "point" and not cap.endswith("%")
        field.setText(table.unit(year).show(Decimal(cap or 0)) if readable else write_bound(table, year, cap))
        field.setCursorPosition(0)

    def finish_typing(self) -> None:
        for year in list(self.caps):
            self._commit(year)

    def _commit(self, year: int) -> None:
        field = self.caps.get(year)
        if field is None or not field.isModified():
            return
        field.setModified(False)
        try:
            changed = _with_cap(self._document.table, year, field.text())
        except InputError as error:
            show_text(self.problem, f"{error} The cap stays as it was.")
        else:
            self.problem.hide()
            self._document.edit("the yearly cap", changed)
        self._show_cap(year)
