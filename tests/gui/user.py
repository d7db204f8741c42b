"""Drives the real window with clicks and keys."""

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QKeySequence, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit, QMenu, QMessageBox

from mokp_gui.shell.main_window import MainWindow
from mokp_gui.widgets.popover import Popover

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
KEYS = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}


class User:
    def __init__(self, qtbot, folder):
        self.qtbot, self.folder = qtbot, folder
        self.window = window = MainWindow()
        self.document, self.projects, self.tradeoffs = window.document, window.projects, window.tradeoffs
        self.scatter, self.parallel = self.tradeoffs.plots.scatter, self.tradeoffs.plots.parallel
        self.first_size = window.size()
        window.resize(1280, 720)
        window.show()
        self.activate(window)

    def leave(self):
        assert QApplication.activePopupWidget() is None
        self.document.mark_saved(self.document.decision, self.folder / "left.mokp")
        self.window.close()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def activate(self, window):
        window.activateWindow()
        assert QTest.qWaitForWindowActive(window)
        self.settle()

    @property
    def front(self):
        return self.document.result.front

    def settle(self):
        QApplication.processEvents()
        QApplication.processEvents()

    def click(self, widget, point=None):
        assert widget.isVisible() and widget.isEnabled()
        QTest.mouseClick(widget, LEFT, PLAIN, point or QPoint(8, widget.height() // 2))
        self.settle()

    def click_cell(self, view, row, column):
        index = view.model().index(row, column)
        view.scrollTo(index)
        self.click(view.viewport(), view.visualRect(index).center())

    def click_header(self, view, section):
        header = view.horizontalHeader()
        self.click(header.viewport(), QPoint(header.sectionViewportPosition(section) + 20, 8))

    def look_at(self, view):
        """One of the views of the Trade-offs page."""
        page = self.tradeoffs
        self.click(page.views.buttons[[page.plots, page.table, page.shares].index(view)])

    def pick_plan(self, row):
        self.look_at(self.tradeoffs.table)
        self.click_cell(self.tradeoffs.table, row, 1)

    def choose_and_return(self):
        self.click(self.tradeoffs.portfolio.choose)
        self.press("Ctrl+2")

    def popover(self, act, offer=None):
        """The words of the details that something opens. They are then closed, or one of their offers is taken."""
        act()
        self.qtbot.waitUntil(lambda: isinstance(QApplication.activePopupWidget(), Popover))
        details = QApplication.activePopupWidget()
        words = details.words.text()
        self.click_button(details, offer) if offer else details.close()
        self.activate(self.window)
        return words

    def click_button(self, parent, text):
        (found,) = (
            b for b in parent.findChildren(QAbstractButton) if b.isVisible() and text in b.text().replace("&", "")
        )
        self.click(found)

    def move(self, widget, point, buttons=Qt.MouseButton.NoButton):
        point = QPointF(point)
        event = QMouseEvent(
            QEvent.Type.MouseMove, point, widget.mapToGlobal(point), Qt.MouseButton.NoButton, buttons, PLAIN
        )
        QApplication.sendEvent(widget, event)
        self.settle()

    def drag(self, widget, start, end):
        QTest.mousePress(widget, LEFT, PLAIN, start)
        for point in ((start + end) / 2, end):
            self.move(widget, point, LEFT)
        QTest.mouseRelease(widget, LEFT, PLAIN, end)
        self.settle()

    def on_axis(self, place, depth):
        """A point on a parallel axis, from 0 at its top to 1 at its bottom."""
        drawing = self.parallel.drawing()
        return QPoint(round(drawing.xs[place]), round(drawing.top + depth * (drawing.bottom - drawing.top)))

    def press(self, *keys):
        for key in keys:
            QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(key))
            self.settle()

    def type(self, text):
        for letter in text:
            QTest.keyClick(QApplication.focusWidget(), KEYS.get(letter, letter))
            self.settle()

    def fill(self, field, text):
        field.setFocus()
        self.press("Ctrl+A", "Del")
        self.type(text)

    def pick(self, box, text):
        """Step a combo box to an entry with the arrow keys."""
        assert box.isVisible()
        box.setFocus()
        target = box.findText(text, Qt.MatchFlag.MatchContains)
        for _ in range(box.count()):
            if box.currentIndex() != target:
                QTest.keyClick(box, Qt.Key.Key_Down if box.currentIndex() < target else Qt.Key.Key_Up)
                self.settle()
        assert text in box.currentText(), (box.currentText(), QApplication.focusWidget())

    def pick_from_popup(self, text):
        menu = QApplication.activePopupWidget()
        (action,) = (action for action in menu.actions() if text in action.text().replace("&", ""))
        # Not `action.menu()`, after which older PySide6 takes the menu for deleted.
        submenu = next((each for each in menu.findChildren(QMenu) if each.title() == action.text()), None)
        self.click(menu, menu.actionGeometry(action).center())
        if submenu is not None:
            self.qtbot.waitUntil(submenu.isVisible)

    def menu(self, *texts):
        bar = self.window.menuBar()
        (action,) = (action for action in bar.actions() if action.text().replace("&", "") == texts[0])
        self.click(bar, bar.actionGeometry(action).center())
        for text in texts[1:]:
            self.pick_from_popup(text)
        if QApplication.activeModalWidget() is None:
            self.activate(self.window)

    def menu_of(self, button, *texts):
        """A button's menu may block until it closes, so the entries are picked from a timer."""
        picked = []
        QTimer.singleShot(0, lambda: picked.extend(map(self.pick_from_popup, texts)))
        self.click(button)
        self.qtbot.waitUntil(lambda: len(picked) == len(texts), timeout=10_000)
        assert not isinstance(QApplication.activePopupWidget(), QMenu)
        if QApplication.activePopupWidget() is None:
            self.activate(QApplication.activeModalWidget() or self.window)

    def through(self, act, *answers):
        """Do something that opens dialogs, and answer each: by a function, a button's text, or a file's path.

        Returns the texts of the message boxes.
        """
        waiting, said, errors = list(answers), [], []
        outer = QApplication.activeModalWidget()

        def answer_next():
            dialog = QApplication.activeModalWidget()
            if dialog is None or dialog is outer:
                return
            timer.stop()
            try:
                self.activate(dialog)
                if isinstance(dialog, QMessageBox):
                    said.append(dialog.text())
                assert waiting, f"an unexpected dialog: {dialog.windowTitle()} {said}"
                self._answer(dialog, waiting.pop(0))
                assert not dialog.isVisible(), f"{dialog.windowTitle()} stayed open"
            except BaseException as error:
                errors.append(error)
                dialog.done(0)
            timer.start()

        timer = QTimer(interval=5)
        timer.timeout.connect(answer_next)
        timer.start()
        act()
        self.qtbot.waitUntil(lambda: not waiting or bool(errors))
        timer.stop()
        if errors:
            raise errors[0]
        if self.window.isVisible():
            self.activate(outer if outer is not None and outer.isVisible() else self.window)
        return said

    def _answer(self, dialog, answer):
        if callable(answer):
            answer(dialog)
        elif isinstance(answer, str):
            self.click_button(dialog, answer)
        else:
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
            QTest.keyClick(dialog.findChild(QLineEdit, "fileNameEdit"), Qt.Key.Key_Return)

    def open(self, path, *answers):
        return self.through(lambda: self.press("Ctrl+O"), path, *answers)

    def importing(self, budget):
        def answer(dialog):
            if not dialog.table.criteria:
                self.click(dialog.roles.all)
            self.fill(dialog.budget, budget)
            self.click(dialog.ok)

        return answer

    def wait_for_front(self):
        self.qtbot.waitUntil(lambda: not self.window.worker.solving)
        self.settle()

    def solve(self):
        self.press("F5")
        self.wait_for_front()

    def choose_export(self, dialog, kind, scope=None):
        for box, wanted in ((dialog.formats, kind), (dialog.scopes, scope)):
            if wanted is not None:
                self.pick(box, box.itemText(box.findData(wanted)))
        self.click(dialog.ok)

    def export(self, kind, name, scope=None):
        is_report = kind in ("pdf", "html")

        def choose(dialog):
            self.choose_export(dialog, "report" if is_report else kind, scope)

        def leave_when_written(dialog):
            self.qtbot.waitUntil(dialog.open_file.isVisible)
            self.click(dialog.leave)

        preview = [lambda dialog: self.click(dialog.ok if kind == "pdf" else dialog.web)] * is_report
        self.through(lambda: self.press("Ctrl+E"), choose, *preview, self.folder / name, leave_when_written)
        return self.folder / name

    def add_rule(self, kind, least="", most="", **boxes):
        def answer(dialog):
            self.pick(dialog.kind, kind)
            for name, text in boxes.items():
                self.pick(getattr(dialog, name), text)
            for field, text in ((dialog.least, least), (dialog.most, most)):
                if text:
                    self.fill(field, text)
            self.click(dialog.ok)

        self.through(lambda: self.click(self.projects.rules.add_button), answer)

    def edit_cell(self, row, column, text):
        """`column` is its place in the file."""
        table = self.projects.table
        self.click_cell(table, row, table.cells.section_of(self.document.table.columns[column].id))
        self.type(f"{text}\n")

    def context_menu(self, widget, *entries):
        """Right-click, and pick from the menu."""
        place = QPoint(9, 9)
        QApplication.sendEvent(
            widget, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, place, widget.mapToGlobal(place))
        )
        self.settle()
        for entry in entries:
            self.pick_from_popup(entry)
        if QApplication.activeModalWidget() is None and QApplication.activePopupWidget() is None:
            self.activate(self.window)

    def project_menu(self, row, *entries):
        table = self.projects.table
        self.click_cell(table, row, table.cells.name_column)
        self.context_menu(table.viewport(), *entries)

    def cells(self):
        return [row.cells for row in self.document.table.rows]

    def rules(self):
        listed = self.projects.rules.list
        return [listed.item(at).text() for at in range(listed.count())]
