"""The plan beside the scenarios, the shortlist and the compromise, as the window compares them."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

import numpy as np

from solver.choice.highlights import highlights
from solver.exporting.blocks import Amount, Block, Cell, TableBlock, Text, places_of, shown_places
from solver.exporting.export import Export
from solver.exporting.sections.charts import plans_chart
from solver.exporting.sections.searches import Found
from solver.session.comparison import Column, Comparison, Line, columns_of, compromise_sentences, with_compromise
from solver.session.shortlist import name_for
from solver.text.names import isolated

_SUGGESTED = 4
_MOST_CONTESTED = 6  # unless the whole is asked for
_MOST_MARKED = 6
_LONGEST_NOTE = 400


def alternatives(export: Export, found: Found, whole: bool) -> Iterator[Block]:
    columns, own = _columns(export)
    suggested = [] if any(each.kind != "current" for each in columns if each is not own) else _suggested(export)
    compared = Comparison([*columns, *suggested])
    wider = Comparison(with_compromise(compared.columns, found.compromise))
    if len(export.space) > 1 and len(export.space.axes) > 1:
        yield plans_chart(export, _marked(export, found, [each for each in wider.columns if each is not own]))
    if len(wider.columns) < 2:
        return
    titles = [
        (f"{each.title} (proposed)" if each.title else "Proposed") if each is own else each.title
        for each in wider.columns
    ]
    highlight = 1 + columns.index(own)
    state, *lines = wider.totals()
    lines = lines if set(state.cells) == {"yes"} else [state, *lines]
    yield TableBlock(["", *titles], [_row(export, line) for line in lines], highlight=highlight)
    if suggested:
        yield Text("No other plan was shortlisted. These show what other priorities would give.", "small")
        return
    for column, differences in zip(compared.columns, compared.differences(), strict=True):
        if words := " ".join(_about(column, differences, column is own, whole)):
            yield Text(f"{isolated(column.title)} — {words}", "item")
    if found.compromise is not None:
        yield Text(" ".join(compromise_sentences(found.compromise, columns)))
    contested = compared.projects("contested")
    yield Text(compared.summary(), leads_in=bool(contested))
    if contested:
        shown = contested if whole else _dearest(export, contested)
        title = (
            "Funded in some" if len(shown) == len(contested) else f"The {len(shown)} largest that are funded in some"
        )
        rows = [[line.title, *line.cells] for line in shown]
        yield TableBlock([title, *titles[: len(columns)]], rows, highlight=highlight)


def _columns(export: Export) -> tuple[list[Column], Column]:
    """And which of them is the proposal. One that is only selected is on no list, so it is put first."""
    decision, choice = export.decision, export.choice
    assert choice is not None
    columns = columns_of(decision)
    for column in columns:
        if column.kind != "current" and column.decision.id == decision.id and column.funding == choice.entry.funding:
            return columns, column
    own = Column("shortlisted", choice.entry.name, decision, choice)
    return [own, *columns], own


def _suggested(export: Export) -> list[Column]:
    """Plans with other priorities."""
    decision, space, columns = export.decision, export.space, []
    for each in highlights(space, np.ones(len(space), np.bool_)) if len(space) else ():
        if (space.steps[each.position] != space.steps_of(export.chosen)).any():
            funding = export.result.funding_at(each.position)
            entry = decision.entry_of(funding, name_for(decision, funding, each.name))
            columns.append(Column("shortlisted", entry.name, decision, decision.as_choice(entry)))
    return columns[-(_SUGGESTED - bool(decision.table.current)) :]


def _marked(export: Export, found: Found, columns: Sequence[Column]) -> dict[str, np.ndarray]:
    """The totals of each, under this scenario's numbers."""
    plans = {} if found.ranked is None else {"Ranked list": found.ranked.chosen}
    ordered = sorted(columns, key=lambda column: column.kind != "current")
    plans |= {each.title: export.result.chosen(each.funding) for each in ordered if each.choice is not None}
    names: dict[tuple[int, ...], list[str]] = {}  # one mark would hide another with the same totals
    for name, chosen in plans.items():
        names.setdefault(tuple(export.space.steps_of(chosen).tolist()), []).append(name)
    return {" = ".join(each): np.array(steps) for steps, each in list(names.items())[:_MOST_MARKED]}


def _row(export: Export, line: Line) -> list[Cell]:
    table, numbers = export.table, [cell for cell in line.cells if isinstance(cell, Decimal)]
    is_money = table.cost_column is not None and line.title in ("Budget", table.column(table.cost_column).name)
    places = (places_of if is_money else shown_places)(numbers, line.unit)
    return [line.title, *(cell if isinstance(cell, str) else Amount(cell, line.unit, places) for cell in line.cells)]


def _about(column: Column, differences: list[str], is_own: bool, whole: bool) -> Iterator[str]:
    """Page one has said all of this of the proposal, but for what sets its scenario apart."""
    if differences:
        yield f"{'; '.join(differences)}."
    if column.choice is not None and not is_own:
        if not column.choice.judgement.good and column.kind != "current":
            yield f"{column.choice.judgement}."
        if note := " ".join(column.choice.entry.note.split()):
            yield note if whole or len(note) <= _LONGEST_NOTE else f"{note[:_LONGEST_NOTE]}…"


def _dearest(export: Export, lines: list[Line]) -> list[Line]:
    costs = dict(zip(export.table.item_at, export.table.values(export.table.cost_column), strict=True))
    return sorted(lines, key=lambda line: costs.get(line.row or 0, Decimal(0)), reverse=True)[:_MOST_CONTESTED]
