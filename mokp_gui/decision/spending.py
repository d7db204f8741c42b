"""Where the money goes: funded against requested for each group, and the use of every limit."""

from decimal import Decimal

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from mokp_gui.widgets import theme
from mokp_gui.widgets.lines import LineTable, ListLine
from mokp_gui.widgets.parts import RIGHT, STRETCH, column, combo, fill, label, row
from mokp_gui.widgets.tables import Cell
from solver.choice.choice import Choice
from solver.table.rules.bounds import Use
from solver.table.summaries import LATE_STARTS, Spending, group_columns, limit_uses, spend_by, spend_by_group
from solver.text.amounts import whole_percent

_LIMITS, _PARTS = "limits", "parts"
_MOST_GROUPS = 100
_BARS = "Each grey bar is what was requested, and the blue part is what this plan funds."


class SpendingPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._choice: Choice | None = None
        self.by, self.table, self.about = combo("Split by", 22), LineTable("Spending"), label(look="muted", wrap=True)
        self.setLayout(column(row(self.by, STRETCH), (self.table, 1), self.about, margin=12))
        self.by.activated.connect(self.refresh)

    def set_choice(self, choice: Choice | None) -> None:
        self._choice = choice
        if self.isVisible():
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if self._choice is None:
            return
        table, chosen = self._choice.result.table, self._choice.chosen
        others = (c.id for c in table.columns if table.role(c.id) == "info" and c.id not in table.number_columns)
        groups = [each for each in others if 1 < len(table.groups(each)) <= min(_MOST_GROUPS, len(table.item_at) - 1)]
        groups = list(dict.fromkeys([*group_columns(table), *groups])) if table.cost_column is not None else []
        parts = [
            split for split in spend_by(table, chosen) if all(split.title != table.column(each).name for each in groups)
        ]
        uses = limit_uses(table, chosen)
        entries: list[tuple[str, object]] = [(f"By {table.column(each).name}", each) for each in groups]
        entries += [(f"By {split.title[0].lower()}{split.title[1:]}", _PARTS) for split in parts]
        fill(self.by, entries + [("Against the caps and limits", _LIMITS)] * bool(uses), self.by.currentData())
        self.by.setVisible(self.by.count() > 0)
        if (by := self.by.currentData()) is None:
            self.table.show_lines([], [])
            self.about.setText("The table has no column that sorts the projects into groups.")
        elif by == _LIMITS:
            self.table.show_lines(["Limit", "", "Used", "Allowed"], list(map(_use_line, uses)))
            self.about.setText("")
        else:
            late = by == _PARTS and any(way.delay for way in self._choice.funding.values())
            self._show_split(parts[0] if by == _PARTS else spend_by_group(table, chosen, by), late)

    def _show_split(self, split: Spending, late: bool) -> None:
        largest = max((max(share.requested, share.amount) for share in split.shares), default=0) or Decimal(1)
        lines, spent = [], sum(share.amount for share in split.shares)
        for share in split.shares:
            part = whole_percent(float(share.amount / share.requested)) if share.requested > 0 else ""
            figures = (
                split.unit.show(share.amount),
                whole_percent(float(share.amount / spent)) if spent > 0 else "",
                split.unit.show(share.requested),
                part,
                f"{share.projects:,} of {share.requests:,}",
            )
            bar = float(share.amount / largest), float(max(share.requested, share.amount) / largest)
            lines.append(ListLine([Cell(share.name), Cell(), *(Cell(text, RIGHT) for text in figures)], bar=bar))
        self.table.show_lines([split.title, "", "Funded", "Of the plan", "Requested", "Request met", "Projects"], lines)
        self.about.setText(f"{_BARS} {LATE_STARTS}" if late else _BARS)


def _use_line(use: Use) -> ListLine:
    colour = theme.current().error if use.broken else None
    cells = [
        Cell("Broken: " * use.broken + use.title),
        Cell(),
        Cell(use.used_words, RIGHT),
        Cell(use.bounds_words, RIGHT),
    ]
    larger = max(use.used or 0, use.most or 0)
    bar = (
        (float(use.used / larger), float(use.most / larger))
        if use.used is not None and use.most and larger > 0
        else None
    )
    return ListLine([cell._replace(colour=colour) for cell in cells], bar=bar)
