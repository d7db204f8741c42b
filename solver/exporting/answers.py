"""The sections that answer what another budget buys, and how sure the choice is."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

import numpy as np

from solver.exporting.blocks import Amount, Block, Cell, Picture, TableBlock, Text, text_of
from solver.exporting.columns import amounts_in, mean_in
from solver.exporting.export import Export
from solver.exporting.rows import key_columns
from solver.questions.stress import Stress
from solver.questions.stress_words import caveats, findings, verdicts
from solver.questions.sweep import Sweep
from solver.questions.sweep_words import step_sentences, sweep_summary
from solver.questions.words import total_name
from solver.text.names import counted
from solver.text.units import Unit


def budgets(export: Export, curve: Sweep) -> Iterator[Block]:
    table, result, steps = export.table, export.result, curve.steps[::2]
    money = amounts_in(table, table.cost_column, *(step.amount for step in steps))
    criteria = [(at, column) for at, column in enumerate(result.criterion_columns) if column != table.cost_column]
    header = ["Budget", "Spent", "Projects"]
    for at, column in criteria:
        header += [f"{table.column(column).name} (mean)"] * table.wants_mean(column) + [total_name(result, at)]

    def figures(chosen: np.ndarray | None, proven: bool) -> list[Cell]:
        if chosen is None:
            return ["none fits" if proven else "none found", *[""] * (len(header) - 2)]
        count, totals = result.count(chosen), result.totals_of(chosen)
        cells: list[Cell] = [
            money(result.cost_of(chosen)),
            count if proven else f"{count:,} (not proven best)",
        ]
        for at, column in criteria:
            cells += [mean_in(table, column, totals[at], count)] * table.wants_mean(column)
            cells.append(amounts_in(table, column)(totals[at]))
        return cells

    yield Picture("curve")
    yield from map(Text, sweep_summary(curve))
    rows = [[money(step.amount), *figures(step.chosen, step.proven)] for step in steps]
    yield TableBlock(header, [*rows, ["Proposed", *figures(export.chosen, True)]], totals=1)
    for side in (-1, 1):
        unmet = [
            step for step in steps if step.chosen is None and step.obstacles and (step.amount - curve.amount) * side > 0
        ]
        if unmet:
            yield Text(step_sentences(curve, min(unmet, key=lambda step: step.amount * side))[0], "small")


def sureness(export: Export) -> Iterator[Block]:
    """Projects that neither the choice nor the runs fund are only counted."""
    if (test := export.stress) is None:
        return
    yield from sureness_words(test)
    titled = verdicts(test)
    out = titled.pop("Out", [])
    if titled:
        yield verdict_table(export, test, titled)
    if out:
        yield Text(
            f"Not listed: {counted(len(out), 'project')} that the proposal and nearly all runs leave out.", "small"
        )


def sureness_words(test: Stress) -> Iterator[Block]:
    yield from (Text(finding, "item") for finding in findings(test))
    yield Text(" ".join(caveats(test)), "small")


def verdict_table(export: Export, test: Stress, titled: dict[str, list[int]]) -> TableBlock:
    items = [item for group in titled.values() for item in group]
    keys = [column[:-2] for column in key_columns(export, items)]
    shares = (Amount(Decimal(f"{test.funded_share[item]:.6f}"), Unit(suffix="%"), 1) for item in items)
    columns: list[Sequence[Cell]] = [
        ["Funded", *("yes" if test.chosen[item] else "no" for item in items)],
        ["In runs", *shares],
        ["Verdict", *(title for title, group in titled.items() for _ in group)],
    ]
    header, *rows = zip(*keys, *columns, strict=True)
    return TableBlock(list(map(text_of, header)), rows, len(keys))
