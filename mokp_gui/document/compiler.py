"""Gets the solver's kernels ready while the window starts."""

import sys

from PySide6.QtCore import QObject, QProcess, Signal

from mokp_gui.document.background import Thread
from solver.labeling.runtime import cache

_PROCESSES = 2


class Compiler(QObject):
    """Compiling holds the GIL for seconds, so on the first run other processes fill the cache."""

    state_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._processes: list[QProcess] = []
        self._loader = Thread(cache.load_kernels, self)

    @property
    def running(self) -> bool:
        return bool(self._processes)

    def prepare(self) -> None:
        if cache.is_filled():
            self._loader.start()
            return
        for part in range(_PROCESSES):
            process = QProcess(self)
            process.finished.connect(self._on_ended)
            process.errorOccurred.connect(self._on_ended)
            self._processes.append(process)
            process.start(sys.executable, ["-P", "-m", cache.__name__, str(part), str(_PROCESSES)])
        self.state_changed.emit()

    def _on_ended(self) -> None:
        was_running = self.running
        self._processes = [each for each in self._processes if each.state() != QProcess.ProcessState.NotRunning]
        if was_running and not self.running:
            self._loader.start()
            self.state_changed.emit()

    def close(self) -> None:
        for process in self._processes:
            process.blockSignals(True)
            process.kill()
            process.waitForFinished()
        self._processes = []
        self._loader.wait()
