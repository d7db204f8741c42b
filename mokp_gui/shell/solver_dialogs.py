"""The forms for a random problem and for the solver's settings."""

import os

from PySide6.QtWidgets import QDoubleSpinBox, QSpinBox, QWidget

from mokp_gui.document.worker import Worker
from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.parts import combo, fill, label
from solver.generating import random_problem
from solver.session.solving import Settings
from solver.sizes import MAX_CRITERIA, MAX_ITEMS


def _spin(least: int, most: int, value: float | None, suffix: str = "", at_least: str = "") -> QSpinBox:
    box = QSpinBox(minimum=least, maximum=most, suffix=suffix)
    box.setSpecialValueText(at_least)
    box.setValue(int(value or 0))
    return box


class RandomDialog(FormDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "New random problem", "Create")
        self.items = _spin(1, MAX_ITEMS, 35)
        self.criteria = _spin(1, MAX_CRITERIA, 3)
        self.seed = _spin(0, 2**31 - 1, 1)
        self.share = _spin(0, 100, 50, "% of all costs")
        self.correlation = QDoubleSpinBox(minimum=-1, maximum=1, singleStep=0.1)
        self.form.addRow(
            label("Costs and scores are drawn evenly from 1 to 100. The same draw gives the same table.", "muted", True)
        )
        self.form.addRow("&Projects", self.items)
        self.form.addRow("&Criteria", self.criteria)
        self.form.addRow("&Draw number", self.seed)
        self.form.addRow("&Budget", self.share)
        self.form.addRow("How far criteria a&gree", self.correlation)

    def apply(self) -> None:
        sizes = self.items.value(), self.criteria.value(), self.seed.value()
        self.generated = random_problem(*sizes, self.correlation.value(), self.share.value() / 100)


class SettingsDialog(FormDialog):
    def __init__(self, parent: QWidget, worker: Worker) -> None:
        super().__init__(parent, "Solver settings")
        self._worker, settings = worker, worker.settings
        self.method = combo("Method", 30)
        methods = [("Bounded labeling (fast)", "bounded"), ("Plain labeling (textbook, no rules)", "plain")]
        fill(self.method, methods, settings.method)
        self.seconds = _spin(0, 10**6, settings.time_limit, " s", "None")
        self.memory = _spin(0, 10**7, settings.memory_limit, " MB", "Half of what there is")
        self.memory.setSingleStep(500)
        self.threads = _spin(0, os.cpu_count() or 1, settings.threads, at_least="Every core")
        self.form.addRow(label("Both methods are exact. At a limit, the best plans so far are kept.", "muted", True))
        self.form.addRow("&Method", self.method)
        self.form.addRow("&Time limit", self.seconds)
        self.form.addRow("Memor&y limit", self.memory)
        self.form.addRow("T&hreads", self.threads)

    def apply(self) -> None:
        seconds, memory, threads = (box.value() or None for box in (self.seconds, self.memory, self.threads))
        self._worker.settings = Settings(self.method.currentData(), seconds, memory, threads)
