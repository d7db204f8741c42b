"""Shows a sheet with everything that was detected in it, to be corrected before it becomes the project."""

from dataclasses import replace
from itertools import islice
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QWidget

from mokp_gui.document.background import wait_for
from mokp_gui.editors.budget_field import budget_share
from mokp_gui.importing.findings import Findings
from mokp_gui.importing.plan_bar import PlanBar
from mokp_gui.importing.roles import Roles
from mokp_gui.importing.sheet_table import SheetTable
from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.fields import AmountField
from mokp_gui.widgets.parts import STRETCH, Line, button, column, frame, label, row, show_text
from mokp_gui.widgets.segments import Segments
from solver.errors import InputError
from solver.importing import review
from solver.importing.columns.proposals import Proposal
from solver.importing.formats.source import Source
from solver.importing.formats.sources import open_source
from solver.importing.notices import in_window
from solver.importing.preview import Found, Preview, find
from solver.problem import Sense
from solver.sizes import MAX_CRITERIA, MAX_ITEMS
from solver.table.building import cell_faults
from solver.table.origin import ColumnMark, Plan
from solver.table.table import NO_BUDGET, Role, Table
from solver.text.names import counted

_BLANKS = {"I will fill them in": None, "Take blanks as 0": "zero", "Skip those projects": "skip"}
_MOST_FAULTS = 5000


class ImportDialog(FormDialog):
    """With a `plan` it corrects only how a newer table is read, since the project has its roles already."""

    def __init__(self, parent: QWidget, source: Source, plan: Plan | None = None) -> None:
        what = Path(source.path).name or "the pasted table"
        super().__init__(parent, *((f"Import {what}", "Import") if plan is None else (f"How to read {what}", "OK")))
        self.source, self.plan = source, plan or Plan()
        self._reading_only = plan is not None
        self._preview: Preview | None = None
        self._failed = False
        self._offered = ""  # the budget that the table states
        self.bar, self.sheet, self.roles, self.findings = PlanBar(source), SheetTable(), Roles(), Findings()
        self.fault, self.blanks = label(wrap=True), Segments(*_BLANKS)
        self.choose_rows = button("Choose the rows to keep…", self.bar.steps.keep_rows)
        self.banner = frame(row((self.fault, 1), self.blanks, self.choose_rows, margin=6), "banner")
        self.budget = AmountField()
        self.budget.setText("" if source.decision is None else source.decision.table.budget)
        self.budget.setAccessibleName("Budget")
        self.budget.setMaximumWidth(160)
        self.count, self.share = label(look="heading"), Line(look="muted")
        self._lay_out()
        self._read(self.plan)
        self.budget.setFocus()

    def _lay_out(self) -> None:
        budget = frame(row(label("Budget", "heading"), self.budget, (self.share, 1), spacing=10))
        self.bar.lead(self.count)
        table = column(self.bar, (self.sheet, 1), self.findings)
        self.roles.setFixedWidth(self.fontMetrics().horizontalAdvance("n" * 50))
        self.body.removeItem(self.form)
        self.body.insertLayout(0, column((row(self.roles, (table, 1), spacing=16), 1), self.banner, spacing=8), 1)
        buttons = self.ok.parentWidget()
        assert buttons is not None
        self.body.removeWidget(buttons)
        self.body.addLayout(row((budget, 1), STRETCH if self._reading_only else 0, buttons, spacing=16))
        if self._reading_only:
            self.roles.hide_roles()
            budget.hide()
        # A click on these leaves the cursor in the budget, so that it can be typed at any time.
        for clicked in (self.roles.criteria, self.roles.all, self.roles.none, *self.blanks.buttons):
            clicked.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.bar.changed.connect(self._read)
        self.bar.table_picked.connect(self.budget.setFocus)  # the button that had the focus is gone
        self.bar.more.toggled.connect(self.roles.show_marks)
        self.bar.more.setChecked(self._reading_only)
        self.sheet.row_reversed.connect(self._reverse_row)
        self.roles.add_scores.clicked.connect(lambda: self.bar.steps.join())
        self.roles.role_picked.connect(self._set_role)
        self.roles.criteria.picked.connect(self._set_criteria)
        self.roles.criteria.mark_switched.connect(self._switch_mark)
        self.roles.criteria.column_shown.connect(self.sheet.show_column)
        self.findings.answered.connect(self._answer)
        self.findings.line_wanted.connect(self.sheet.show_line)
        self.budget.textChanged.connect(self._show_budget)
        self.resize(QSize(1240, 800).boundedTo(self.screen().availableSize() - QSize(20, 40)))

    def apply(self) -> None:
        if self._preview is None or self._reading_only:
            return
        count = len(self.table.criteria)
        if count > MAX_CRITERIA or (self._preview.found.asking and not count):
            raise InputError(f"Tick the columns to judge plans by, on the left: from 1 to {MAX_CRITERIA} of them.")

    @property
    def table(self) -> Table:
        return Table((), ()) if self._preview is None or self._failed else self._preview.table

    def finished_table(self) -> Table:
        assert self._preview is not None
        return self._preview.finished(self._budget_text(), list(_BLANKS.values())[self.blanks.current])

    def _budget_text(self) -> str:
        return self.budget.text().strip() or (NO_BUDGET if self.table.cost_column is None else "")

    def _read(self, plan: Plan) -> None:
        def read() -> Found:
            if (plan.encoding, plan.votes_by) != (self.plan.encoding, self.plan.votes_by):
                return find(open_source(Path(self.source.path), plan.encoding, plan.votes_by), plan)
            return find(self.source, plan)

        try:
            found = wait_for(self, "Looking at the table…", read)
        except InputError as error:
            self.bar.show_plan(plan, None)
            self._failed = True
            self.bar.more.setChecked(
                self.bar.more.isChecked() or not plan.has_steps or "Decimal mark" in in_window(error)
            )
            self._refresh()
            show_text(self.problem, in_window(error))
            return
        self.source, self.plan, self._failed = found.source, plan, False
        self.bar.show_plan(plan, found.detected)
        self._show(Preview(found) if self._preview is None else replace(self._preview, found=found))

    def _reverse_row(self, line: int) -> None:
        if self._preview is not None and (detected := self._preview.found.detected) is not None:
            self._read(detected.overruled({line: "out" if detected.verdicts[line].fate == "project" else "project"}))

    def _switch_mark(self, column: int) -> None:
        found = self.table.column(column)
        others = (each for each in self.plan.marks if each.header != found.name)
        mark = ColumnMark(found.name, "point" if found.decimal == "comma" else "comma")
        self._read(replace(self.plan, marks=(*others, mark)))

    def _set_role(self, role: Role, header: str | None) -> None:
        if self._preview is not None:
            self._show(self._preview.with_role(role, header))
            self.sheet.show_column(getattr(self.table, f"{role}_column"))

    def _set_criteria(self, senses: dict[str, Sense | None]) -> None:
        if self._preview is not None:
            self._show(self._preview.with_criteria(senses))

    def _answer(self, proposals: list[Proposal], accepted: bool) -> None:
        preview, plan = self._preview, self.plan
        if preview is not None:
            for proposal in proposals:
                if proposal.step is None:
                    preview = preview.accepting(proposal, accepted)
                else:
                    plan = proposal.step(plan)
            self._show(preview)
        if plan != self.plan:
            self._read(plan)
            self.budget.setFocus()  # the tick that had the focus is gone

    def _show(self, preview: Preview) -> None:
        try:
            wait_for(self, "Looking at the table…", lambda: (preview.notices, preview.offers))
        except InputError as error:  # such as a column too many
            self._refresh()
            show_text(self.problem, str(error))
        else:
            self._preview = preview
            if self.budget.text() == self._offered:
                self._offered = preview.stated_budget
                self.budget.setText(self._offered)
                self.budget.selectAll()  # so that typing replaces it
            self._refresh()

    def _refresh(self) -> None:
        preview, table = None if self._failed else self._preview, self.table
        self.problem.hide()
        self.sheet.show_preview(preview)
        self.roles.show_preview(preview)
        self.roles.show_marks(self.bar.more.isChecked())
        excess = 0 if preview is None else preview.found.excess
        proposals = [] if preview is None or excess else preview.found.proposals
        proposals = [proposal for proposal in proposals if proposal.step or not self._reading_only]
        self.findings.show_proposals(proposals, frozenset() if preview is None else preview.accepted)
        off, noun = len(table.rows) - len(table.active_rows), "row" if excess else "project"
        self.count.setText(
            counted(excess or len(table.active_rows), noun) + f", {off:,} switched off" * bool(off and not excess)
        )
        objection = "" if preview is None or self._reading_only else preview.cost_objection
        if excess:
            objection = f"That is more than the {MAX_ITEMS:,} projects that can be compared. Only the first are shown."
        faults = [] if self._reading_only or objection else list(islice(cell_faults(table), _MOST_FAULTS))
        undecided = [fault for fault in faults if fault.ambiguous]
        self.fault.setText(objection)
        if faults:
            more = f" And {len(faults) - 1:,} more." * (len(faults) > 1 and not undecided)
            self.fault.setText(review.fault_notice(table, (undecided or faults)[0]).in_window + more)
        if undecided:
            self.bar.more.setChecked(True)
        self.banner.setVisible(bool(self.fault.text()))
        self.blanks.setVisible(any(fault.missing for fault in faults))
        self.choose_rows.setVisible(bool(excess))
        self.ok.setEnabled(bool(table.rows) and not undecided and not objection)
        self._show_budget()

    def _show_budget(self) -> None:
        table = replace(self.table, budget=self._budget_text())
        self.budget.setPlaceholderText(NO_BUDGET if table.cost_column is None else "")
        self.budget.set_unit(table.unit(table.cost_column))
        stated = bool(self._offered) and self.budget.text() == self._offered
        preview = None if self._failed or self._preview is None or self._preview.found.excess else self._preview
        share = budget_share(table, "Leave it blank if funds or yearly caps will set it.")
        self.share.setText("" if preview is None else "From the table's budget line. " * stated + share)
        self.findings.show_notices([] if preview is None else [*review.budget_warnings(table), *preview.notices])
