"""How sure the choice is, if the window has run the simulation."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from solver.exporting.blocks import Amount, Block, Cell, TableBlock, Text, text_of
from solver.exporting.export import Export
from solver.exporting.rows import key_columns
from solver.questions.stress import Stress
from solver.questions.stress_words import caveats, findings, verdicts
from solver.text.names import counted
from solver.text.units import Unit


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
