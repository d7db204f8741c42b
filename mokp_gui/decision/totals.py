"""The plan's totals as tiles and its caps as bars, with the difference from where the user began."""

from collections.abc import Callable
from decimal import Decimal

import numpy as np
from PySide6.QtWidgets import QGridLayout, QWidget

from mokp_gui.widgets.figures import Bar, Tile
from mokp_gui.widgets.flow import Flow
from mokp_gui.widgets.parts import Line, column, empty, frame, set_look, tip
from solver.choice.choice import Choice
from solver.choice.result import Result
from solver.questions.words import candidate_noun, total_name
from solver.table.rules.bounds import Use
from solver.table.summaries import limit_uses

_MOST_CAPS, _MOST_ACROSS = 20, 10


class _Cap(QWidget):
    def __init__(self, title: str) -> None:
        super().__init__()
        self.name, self.bar, self.words = Line(title), Bar(6), Line(look="muted")
        self.setLayout(column(self.name, self.bar, self.words, spacing=2))

    def show_use(self, use: Use) -> None:
        used, most = use.used or Decimal(0), use.most or Decimal(0)
        self.bar.show_use(float(used), float(most))
        words = _left(most - used, use.unit.brief)
        self.words.setText(
            f"{use.unit.brief(use.least - used)} short" if use.least is not None and used < use.least else words
        )
        set_look(self.words, "error" if use.broken else "muted")
        for part in (self.name, self.bar, self.words):
            part.setToolTip(tip(str(use)))
        self.setAccessibleName(str(use))


class Totals(QWidget):
    """Its height stays the same from tick to tick, so that the list does not move under the mouse."""

    def __init__(self) -> None:
        super().__init__()
        self.cost, self.bar, self.projects = Tile(), Bar(), Tile()
        self.criteria: list[Tile] = []
        self.caps: list[_Cap] = []
        self._spending = frame(column(self.cost, self.bar, spacing=4))
        self._spending.setMinimumWidth(self.fontMetrics().horizontalAdvance("n" * 34))
        self._tiles, self._caps = Flow(self._spending, self.projects, across=26), QGridLayout()
        self._caps.setHorizontalSpacing(16)
        self.setLayout(column(self._tiles, self._caps, spacing=10))

    def show_choice(self, choice: Choice, instead: np.ndarray | None = None) -> None:
        """`instead` is a plan that the choice might become."""
        result, chosen = choice.result, choice.chosen if instead is None else instead
        before = choice.chosen if choice.entry.origin is None else result.chosen(choice.entry.origin)
        self._show_cost(result, result.cost_of(chosen), result.cost_of(before))
        count = result.count(chosen)
        self.projects.name.setText(candidate_noun(result).capitalize())
        change = count - result.count(before)
        self.projects.show_figure(
            f"{count:,} of {len(result.rows):,}", f"{change:+,}".replace("-", "−") if change else ""
        )

        axes = [at for at in range(result.space.criteria) if at != result.space.cost_axis]
        if [total_name(result, at) for at in axes] != [tile.name.text() for tile in self.criteria]:
            for tile in self.criteria:
                self._tiles.removeWidget(tile)
                tile.hide()
                tile.deleteLater()
            self.criteria = [Tile(total_name(result, at)) for at in axes]
            for tile in self.criteria:
                self._tiles.addWidget(tile)
        now, then = result.totals_of(chosen), result.totals_of(before)
        for tile, at in zip(self.criteria, axes, strict=True):
            axis, gain, mean = result.space.axes[at], now[at] - then[at], result.mean_text(at, chosen)
            note = axis.unit.change(gain) if gain else mean and f"mean {mean}"
            tone = "muted" if not gain else "good" if gain * axis.sign > 0 else "error"
            tile.show_figure(axis.unit.brief(now[at], 4), note, tone, axis.unit.show(now[at]))
        self._show_caps(limit_uses(result.table, chosen))

    def _show_cost(self, result: Result, cost: Decimal, before: Decimal) -> None:
        table, budget, unit = result.table, result.front.problem.budget, result.cost_unit
        self._spending.setVisible(table.cost_column is not None)
        self.cost.name.setText("" if table.cost_column is None else table.column(table.cost_column).name)
        self.bar.setVisible(budget is not None)
        change = [unit.change(cost - before)] * (cost != before)
        if budget is None:
            self.cost.show_figure(unit.brief(cost), "".join(change), hint=unit.show(cost))
            return
        note, exact = (
            " · ".join([_left(budget - cost, unit.brief), *change]),
            f"{unit.show(cost)} of {unit.show(budget)}",
        )
        self.cost.show_figure(
            f"{unit.brief(cost)} of {unit.brief(budget)}", note, "error" if cost > budget else "muted", exact
        )
        self.bar.show_use(float(cost), float(budget))

    def _show_caps(self, uses: list[Use]) -> None:
        """The funds and years first. Where the caps are too many, the rest are under Spending."""
        capped = [use for use in uses if use.most is not None and not use.is_mean]
        main = [use for use in capped if use.kind != "limit"]
        shown = next(
            (each for each in ([*main, *(use for use in capped if use not in main)], main) if len(each) <= _MOST_CAPS),
            [],
        )
        if [use.title for use in shown] != [cap.name.text() for cap in self.caps]:
            empty(self._caps)
            self.caps = [_Cap(use.title) for use in shown]
            across = max(6, len(shown) if len(shown) <= _MOST_ACROSS else -(-len(shown) // 2))
            for place, cap in enumerate(self.caps):
                self._caps.addWidget(cap, *divmod(place, across))
            for place in range(_MOST_ACROSS):
                self._caps.setColumnStretch(place, int(place < across))
        for cap, use in zip(self.caps, shown, strict=True):
            cap.show_use(use)


def _left(amount: Decimal, show: Callable[[Decimal], str]) -> str:
    return "full" if not amount else f"{show(abs(amount))} {'left' if amount > 0 else 'over'}"
