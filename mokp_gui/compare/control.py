"""The one control for scenarios: switch, add, rename and delete."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QMenu, QPushButton

from mokp_gui.compare.views_dialog import ViewsDialog
from mokp_gui.document.document import Document
from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.parts import attach_menu, caption, label, tip
from solver.session import scenarios
from solver.session.decision import Decision

_ABOUT_NEW = (
    "It starts as a copy of this one. Its budget, funds, rules, criteria, weights and plan are then its own. The table "
    "of projects is shared by all."
)


class ScenarioControl(QPushButton):
    switching = Signal()  # before another scenario comes into view
    compare_wanted = Signal()
    solve_all_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setProperty("look", "menu")
        self.setAutoDefault(False)
        self.setToolTip(tip("Keep several budgets, sets of rules or points of view in one file, and compare them"))
        attach_menu(self, self._offer)
        document.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        self.setText(f"Scenario: {caption(self._document.decision.name, 28)}")

    def _offer(self, menu: QMenu) -> None:
        self.switching.emit()
        decision = self._document.decision
        for place, scenario in enumerate(decision.scenarios):
            action = menu.addAction(caption(scenario.name), partial(self._document.show_scenario, place))
            action.setCheckable(True)
            action.setChecked(place == decision.place)
        menu.addSeparator()
        menu.addAction("New scenario from this one…", self.duplicate)
        menu.addAction("Points of view…", self.add_views).setEnabled(bool(decision.table.active_criteria))
        if decision.place:
            menu.addAction("Rename…", self.rename)
            menu.addAction("Delete", self.delete)
        if decision.others:
            menu.addSeparator()
            menu.addAction("Solve all", self.solve_all_wanted.emit)
            menu.addAction("Compare", self.compare_wanted.emit)

    def duplicate(self) -> None:
        _NameDialog(self, self._document, "New scenario", "", scenarios.duplicated, _ABOUT_NEW).run()

    def rename(self) -> None:
        _NameDialog(self, self._document, "Rename the scenario", self._document.decision.name, scenarios.renamed).run()

    def delete(self) -> None:
        decision = self._document.decision
        self._document.edit_scenarios(f"deleting the scenario {decision.name}", scenarios.deleted(decision))

    def add_views(self) -> None:
        if ViewsDialog(self, self._document).run():
            self.compare_wanted.emit()


class _NameDialog(FormDialog):
    def __init__(
        self,
        parent: QPushButton,
        document: Document,
        title: str,
        name: str,
        change: Callable[[Decision, str], Decision],
        about: str = "",
    ) -> None:
        super().__init__(parent, title)
        self._document, self._change = document, change
        self.name = QLineEdit(name, placeholderText="Such as 10% cut", maxLength=100)
        self.form.addRow("&Name", self.name)
        if about:
            self.form.addRow(label(about, "muted", True))
        self.name.setFocus()
        self.name.selectAll()

    def apply(self) -> None:
        changed = self._change(self._document.decision, self.name.text())
        self._document.edit_scenarios(f"the scenario {changed.name}", changed)
