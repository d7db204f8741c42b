"""The totals of several plans, side by side."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from mokp_gui.widgets.parts import CENTRE, RIGHT, STRETCH, Line, divider, empty, frame, label, row, tip
from solver.session import comparison

_TOP = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop
_MOST_DIFFERENCES = 4


class TotalsGrid(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.cells: dict[str, list[QLabel]] = {}  # by the title of the line
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(14)
        self._grid.setVerticalSpacing(5)

    def show_lines(
        self,
        titles: Sequence[str],
        differences: Sequence[Sequence[str]],
        lines: Sequence[comparison.Line],
        weights: Sequence[Mapping[str, str]],
        actions: Sequence[QWidget],
    ) -> None:
        """`weights` are each plan's, by the titles of their lines."""
        grid, letter = self._grid, self.fontMetrics().horizontalAdvance("n")
        empty(grid)
        for at in range(max(grid.columnCount(), len(titles) + 1)):
            grid.setColumnStretch(at, int(at <= len(titles)))
            grid.setColumnMinimumWidth(at, (26 if at == 0 else 16 if at <= len(titles) else 0) * letter)
        for at, (title, words, action) in enumerate(zip(titles, differences, actions, strict=True), 1):
            shown = [
                *words[:_MOST_DIFFERENCES],
                *[f"and {len(words) - _MOST_DIFFERENCES} more"] * (len(words) > _MOST_DIFFERENCES),
            ]
            heading, about = label(title, "heading", True), label("\n".join(shown), "muted", True)
            about.setToolTip(tip("\n".join(words)))
            for place, part in enumerate((heading, about)):
                part.setAlignment(_TOP)
                grid.addWidget(part, place, at)
            grid.addWidget(action, 2, at, _TOP)
        grid.addWidget(divider(), 3, 0, 1, len(titles) + 1)
        self.cells = {}
        for down, line in enumerate(lines, 4):
            grid.addWidget(Line(line.title), down, 0)
            self.cells[line.title] = [_cell(line, at) for at in range(len(titles))]
            for at, cell in enumerate(self.cells[line.title], 1):
                weighted = weights[at - 1] and isinstance(line.cells[at - 1], Decimal)
                grid.addWidget(_beside(cell, weights[at - 1].get(line.title, "")) if weighted else cell, down, at)
        for down in range(max(grid.rowCount(), len(lines) + 5)):
            grid.setRowStretch(down, int(down == len(lines) + 4))


def _beside(cell: QLabel, weight: str) -> QWidget:
    """Of fixed widths, so that the numbers of a column line up."""
    words, advance = label(weight, "muted"), cell.fontMetrics().horizontalAdvance
    cell.setAlignment(RIGHT)
    cell.setMinimumWidth(advance("0,000.0M"))
    words.setMinimumWidth(advance("weight 00%"))
    return frame(row(STRETCH, cell, words, STRETCH, spacing=8))


def _cell(line: comparison.Line, at: int) -> QLabel:
    value = line.cells[at]
    if isinstance(value, Decimal):
        cell = label(line.unit.brief(value, 4), "heading" if at in line.best else "")
        cell.setToolTip(tip(line.unit.show(value) + " (the best of these)" * (at in line.best)))
    else:
        cell = label(value, "error" if value.startswith(("no", "out")) and value not in ("none", "nothing") else "")
    cell.setAlignment(CENTRE)
    return cell
