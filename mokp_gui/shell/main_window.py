"""The window: joins the document, the worker and the pages."""

from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDialog, QMainWindow, QSizePolicy, QStackedWidget, QWidget

from mokp_gui import places
from mokp_gui.compare.control import ScenarioControl
from mokp_gui.compare.page import ComparePage
from mokp_gui.decision.page import DecisionPage
from mokp_gui.document.background import is_waiting, wait_for
from mokp_gui.document.document import Document
from mokp_gui.document.recovery import Recovery
from mokp_gui.document.worker import Worker, unsolved_problems
from mokp_gui.export.exporter import Exporter
from mokp_gui.projects.page import ProjectsPage
from mokp_gui.shell import arrangement
from mokp_gui.shell.commands import Commands
from mokp_gui.shell.details import DetailsDialog
from mokp_gui.shell.files import Files
from mokp_gui.shell.solver_dialogs import SettingsDialog
from mokp_gui.shell.status import Status
from mokp_gui.shell.toolbar import Step
from mokp_gui.shell.welcome import Welcome, about_dialog, help_dialog
from mokp_gui.tradeoffs.page import TradeoffsPage
from mokp_gui.widgets.dialogs import tell
from mokp_gui.widgets.tab_order import move_focus, tab_stops
from solver import Front, InputError
from solver.session.comparison import has_comparison
from solver.table.building import TableError, build_problem


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = Document(self)
        self.worker = Worker(self.document)
        self.files = Files(self, self.document)
        self.recovery = Recovery(self, self.document)
        self.exporter = Exporter(self, self.document)
        self.welcome = Welcome(self.files)
        self.projects = ProjectsPage(self.document)
        self.tradeoffs = TradeoffsPage(self.document, self.worker)
        self.decision = DecisionPage(self.document, self.worker)
        self.compare = ComparePage(self.document, self.worker)
        self.scenario = ScenarioControl(self.document)
        self.steps = [
            Step("&Projects", self.projects),
            Step("&Trade-offs", self.tradeoffs),
            Step("&Decision", self.decision),
            Step("&Compare", self.compare, lambda: has_comparison(self.document.decision)),
        ]
        self.pages = QStackedWidget()
        for page in (self.welcome, *(step.page for step in self.steps)):
            self.pages.addWidget(page)
        self._size_for(self.welcome)
        self.setCentralWidget(self.pages)
        self.status = Status(self.worker)
        self.commands = Commands(self)
        self.commands.toolbar.add_at_left(self.scenario)
        self._closed = False
        self._connect()
        self._refresh()
        self.setAcceptDrops(True)
        arrangement.restore(self)

    def _connect(self) -> None:
        for signal in (self.document.changed, self.worker.state_changed):
            signal.connect(self._refresh)
        self.document.opened.connect(self._show_opened)
        self.worker.failed.connect(self._report_failure)
        self.files.example_opened.connect(self.solve)
        self.files.saved.connect(self.status.note)
        self.exporter.noted.connect(self.status.note)
        self.recovery.failed.connect(self.status.note)
        self.projects.table.whole_table_pasted.connect(self.files.paste)
        self.projects.solve_wanted.connect(self._go_on)
        self.tradeoffs.solve_wanted.connect(self.solve)
        self.tradeoffs.resume_wanted.connect(self.resume)
        self.tradeoffs.rules_wanted.connect(lambda: self.show_page(self.projects))
        self.tradeoffs.decision_wanted.connect(lambda: self.show_page(self.decision))
        self.tradeoffs.shares.why_not_wanted.connect(self._explain)
        self.decision.tradeoffs_wanted.connect(lambda: self.show_page(self.tradeoffs))
        self.decision.solve_wanted.connect(lambda: self.start_solving(brief=True))
        self.compare.decision_wanted.connect(lambda: self.show_page(self.decision))
        self.scenario.switching.connect(self.projects.finish_typing)
        for wanting in (self.tradeoffs, self.scenario):
            wanting.compare_wanted.connect(lambda: self.show_page(self.compare))
        for wanting_all in (self.compare, self.scenario):
            wanting_all.solve_all_wanted.connect(self.solve_all)
        for page in (self.decision, self.compare):
            page.report_wanted.connect(self.exporter.report)
        self.decision.workbook_wanted.connect(self.exporter.workbook)

    def start(self, file: Path | None = None) -> None:
        """What happens once the window is on screen."""
        self.worker.prepare()
        self.recovery.offer()
        if file is not None and file.absolute() != self.document.path:
            self.files.open(file)

    def _refresh(self) -> None:
        document = self.document
        name = f"{document.name}{' •' if document.unsaved else ''} – " if document.name else ""
        self.setWindowTitle(f"{name}{places.TITLE}".replace("[*]", "[*][*]"))
        self.welcome.preparing.setVisible(self.worker.compiling)
        self.commands.refresh()

    def show_page(self, page: QWidget) -> None:
        self.projects.finish_typing()
        self.pages.setCurrentWidget(page)
        self._size_for(page)
        page.setFocus()
        self._refresh()

    def _size_for(self, shown: QWidget) -> None:
        """A page that is out of sight may not keep the window from being made small."""
        for page in (self.welcome, *(step.page for step in self.steps)):
            policy = QSizePolicy.Policy.Preferred if page is shown else QSizePolicy.Policy.Ignored
            page.setSizePolicy(policy, policy)

    def _show_opened(self) -> None:
        decision = self.document.decision
        adjusted = decision.marked is not None and decision.marked.origin is not None
        self.show_page(self.projects if decision.result is None else self.decision if adjusted else self.tradeoffs)

    def _explain(self, row: int) -> None:
        self.show_page(self.decision)
        self.decision.explain_row(row)

    def open_later(self, path: Path) -> None:
        """Once the menu or the drop has finished, so that neither is held up by our dialogs."""
        self.projects.finish_typing()
        QTimer.singleShot(0, self, lambda: self.files.open(path))

    def can_solve(self) -> bool:
        started = self.pages.currentWidget() is not self.welcome
        return started and (not self.worker.solving or self.document.out_of_date)

    def solve(self, resume: Front | None = None) -> None:
        if self.start_solving(resume):
            self.show_page(self.tradeoffs)

    def start_solving(self, resume: Front | None = None, brief: bool = False) -> bool:
        """False, once the fault is pointed at, if the table poses no problem."""
        self.projects.finish_typing()
        table = self.document.table
        try:
            problem = wait_for(self, "Checking the table…", lambda: build_problem(table))
        except InputError as error:
            self.show_page(self.projects)
            self.projects.point_at(str(error), error.subject if isinstance(error, TableError) else "rules")
            return False
        self.worker.start(table, problem, resume, brief)
        return True

    def solve_all(self) -> None:
        """Every scenario that lacks its front, or else the first whose table has a fault."""
        self.projects.finish_typing()
        decision = self.document.decision
        problems, faulty = wait_for(self, "Checking the table…", lambda: unsolved_problems(decision))
        if faulty is None:
            self.worker.start_each(problems)
        else:
            self.document.show_scenario(faulty)
            self.start_solving()

    def _go_on(self) -> None:
        """From the table to its trade-offs, solving only if they are not at hand."""
        self.projects.finish_typing()
        if self.document.result is None or self.document.out_of_date:
            self.solve()
        else:
            self.show_page(self.tradeoffs)

    def can_resume(self) -> bool:
        result = self.document.result
        idle = not self.worker.solving and not self.document.out_of_date
        return idle and result is not None and result.front.status == "partial"

    def resume(self) -> None:
        self.projects.finish_typing()
        result = self.document.result
        self.solve(result.front if result is not None and self.can_resume() else None)

    def _report_failure(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        tell(self, "Cannot search for plans", str(error))

    def copy(self) -> None:
        if self.pages.currentWidget() is self.projects:
            self.projects.table.copy()
        else:
            self.exporter.copy_choice()

    def paste(self) -> None:
        if self.pages.currentWidget() is self.welcome:
            self.files.paste()
        else:
            self.projects.table.paste()

    def show_settings(self) -> None:
        SettingsDialog(self, self.worker).run()

    def show_details(self) -> None:
        self._show_beside(self.findChild(DetailsDialog) or DetailsDialog(self, self.document))

    def show_help(self) -> None:
        self._show_beside(self.findChild(QDialog, "help") or help_dialog(self))

    def show_about(self) -> None:
        self._show_beside(self.findChild(QDialog, "about") or about_dialog(self))

    def _show_beside(self, dialog: QDialog) -> None:
        dialog.show()
        dialog.raise_()

    def focusNextPrevChild(self, forward: bool) -> bool:
        stops = [*tab_stops(self.pages.currentWidget()), *tab_stops(self.commands.toolbar.content)]
        return move_focus(stops, self.focusWidget(), forward) or super().focusNextPrevChild(forward)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        self.open_later(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        if self._closed:
            return
        self.projects.finish_typing()
        if is_waiting() or not self.files.may_discard():
            event.ignore()
            return
        self._closed = True
        arrangement.remember(self)
        self.worker.close()
        self.recovery.close()
