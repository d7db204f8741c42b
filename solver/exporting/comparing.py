"""The choice beside its alternatives."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.choice.highlights import highlights
from solver.choice.result import Entry
from solver.exporting.blocks import Cell, TableBlock
from solver.exporting.columns import amounts_in, mean_in
from solver.exporting.export import Export
from solver.questions.words import total_name
from solver.session.shortlist import current_plan, name_for

_SUGGESTED = 4


def alternatives(export: Export) -> list[Entry]:
    """The current plan and the rest of the shortlist. Without a shortlist, portfolios with other priorities."""
    assert export.entry is not None
    result, plan = export.result, current_plan(export.decision)
    others = [entry for entry in export.decision.shortlist if set(entry.funding) != set(export.entry.funding)]
    if not others and len(export.space):
        own = result.position_of(export.entry.funding)
        found = highlights(export.space, np.ones(len(export.space), np.bool_))
        others = [result.entry_for(each.position, each.name) for each in found if each.position != own]
        others = [replace(entry, name=name_for(export.decision, entry.funding, entry.name)) for entry in others]
        others = others[-(_SUGGESTED - len(plan)) :]
    return [*plan, *others]


def comparison(export: Export, others: Sequence[Entry]) -> TableBlock:
    """A column for the choice and for each of the others."""
    assert export.entry is not None
    table, entries = export.table, [export.entry, *others]
    judgements = [export.judgement(entry.funding) for entry in entries]
    totals = [export.space.decimals(judgement.steps) for judgement in judgements]
    counts = [export.result.count(export.result.chosen(entry.funding)) for entry in entries]
    rows: list[Sequence[Cell]] = []
    for at, column in enumerate(export.result.axis_columns):
        name, values = table.column(column).name, [each[at] for each in totals]
        if table.wants_mean(column):
            rows.append(
                [f"{name} (mean)", *(mean_in(table, column, *pair) for pair in zip(values, counts, strict=True))]
            )
        rows.append([total_name(export.result, at), *map(amounts_in(table, column), values)])
    own = set(export.entry.funding)
    changes = (f"+{len(set(entry.funding) - own):,} −{len(own - set(entry.funding)):,}" for entry in others)
    rows += [["Projects", *counts], ["Added and dropped", "", *changes]]
    if not all(judgement.good for judgement in judgements):
        rows.append(["Standing", *(judgement.word for judgement in judgements)])
    return TableBlock(["", "Proposed", *(entry.name for entry in others)], rows, highlight=1)
