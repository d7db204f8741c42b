"""The shell's way to the exporter, until it holds one itself."""

from PySide6.QtWidgets import QWidget

from mokp_gui.document.document import Document
from mokp_gui.export.exporter import Exporter


class ExportDialog:
    def __init__(self, parent: QWidget, document: Document) -> None:
        self._exporter = Exporter(parent, document)

    def run(self) -> bool:
        self._exporter.export()
        return False

    def export(self) -> str:
        return ""


def copy_choice(document: Document) -> str:
    window = document.parent()
    assert isinstance(window, QWidget)
    Exporter(window, document).copy_choice()
    return "Copied."
