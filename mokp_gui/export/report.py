"""Makes the report's pages from a snapshot of the document."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from threading import Event

from PySide6.QtCore import QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QPainter

from mokp_gui.export.layout import Drawing, lay_out
from mokp_gui.export.marks import Style
from mokp_gui.export.paper import Report, local_paper, text_size
from mokp_gui.export.pictures import plot_image
from mokp_gui.plots.curve import paint_curve
from mokp_gui.plots.scene import Scene
from mokp_gui.widgets.theme import LIGHT
from solver.exporting.export import Export
from solver.exporting.report import Contents, budget_curve, has_curve, report_sections
from solver.questions.sweep import Sweep
from solver.search.optimum import Effort

_SECONDS_A_BUDGET = 1.5
_PLOTS = {"scatter": QSize(820, 430), "parallel": QSize(820, 380)}
_CURVE = QSizeF(660, 250)


class Press:
    """Made in the window's thread, which alone can draw the scatter plot. Its methods work in any thread."""

    def __init__(self, export: Export, scene: Scene | None) -> None:
        self.export = export
        self._paper = local_paper()
        self._curve: Sweep | None = None
        self._drawings: dict[str, Drawing] = {}
        if scene is not None:
            choice = export.space.steps_of(export.choice)
            scene = replace(scene, selected=choice, selected_words="Proposed", previous=None)
            for kind, size in _PLOTS.items():
                image = plot_image(kind, scene, (), size)
                self._drawings[kind] = Drawing(partial(_paint_image, image), QSizeF(image.size()))

    def lacks_curve(self, contents: Contents) -> bool:
        return self._curve is None and "curve" not in contents.left_out and has_curve(self.export)

    def find_curve(self, stop: Event) -> None:
        curve = budget_curve(self.export, Effort(_SECONDS_A_BUDGET, stop))
        if not stop.is_set():
            self._curve = curve

    def report(self, contents: Contents, note: str, watch: Callable[[float], None]) -> Report:
        """The budget curve is left out until it has been found."""
        assert self.export.entry is not None
        export = replace(self.export, entry=replace(self.export.entry, note=note), watch=watch)
        curve, drawings = self._curve, dict(self._drawings)
        if curve is not None:
            drawings["curve"] = Drawing(partial(_paint_curve, curve), _CURVE)
        pages = lay_out(report_sections(export, contents, curve), drawings, text_size(self._paper), watch)
        warning = "Out of date: see page 1 · " if export.decision.out_of_date else ""
        return Report(contents.heading, warning + " ".join(contents.heading.split()), self._paper, pages)


def _paint_image(image: QImage, painter: QPainter, area: QRectF) -> None:
    painter.drawImage(area, image)


def _paint_curve(curve: Sweep, painter: QPainter, area: QRectF) -> None:
    painter.setFont(Style(11).font())
    paint_curve(painter, area, curve, LIGHT)
