"""Results as a formatted workbook."""

import io
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from solver.errors import InputError
from solver.exporting import answers, rows, sections
from solver.exporting.blocks import Block, Cell, TableBlock, Text
from solver.exporting.export import Export
from solver.exporting.sheets import MOST_ROWS, Book
from solver.exporting.summary import summary
from solver.questions.stress_words import verdicts

_LONGEST_WRAPPED = 400  # letters, in a list of projects


class _Output(io.BytesIO):
    """Packing a large workbook takes seconds, which can be cancelled too."""

    def __init__(self, export: Export) -> None:
        super().__init__()
        self._watch = export.watch

    def write(self, data: Any) -> int:
        # Once it has raised it stays off, since the abandoned archive still writes its end.
        watch, self._watch = self._watch, lambda share: None
        watch(1)
        self._watch = watch
        return super().write(data)


def as_xlsx(export: Export) -> bytes:
    """The front has a sheet only in the scopes that list it."""
    import xlsxwriter

    if len(export.portfolios) > MOST_ROWS:
        raise InputError(f"A sheet holds {MOST_ROWS:,} plans at most. Export them as CSV.")
    output = _Output(export)
    try:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            workbook = xlsxwriter.Workbook(output, {"constant_memory": True, "tmpdir": folder})
            try:
                _fill(Book(workbook), export)
                workbook.close()
            finally:
                for sheet in workbook.worksheets():
                    sheet.row_data_fh.close()
    except (OSError, xlsxwriter.exceptions.XlsxFileError) as error:
        raise InputError(f"The workbook could not be put together: {error}. Free some space, or export CSV.") from None
    return output.getvalue()


def _fill(book: Book, export: Export) -> None:
    def watched(lines: Iterable[Sequence[Cell]]) -> Iterator[Sequence[Cell]]:
        for line in lines:
            export.watch(0)
            yield line

    book.page("Summary", _summary(export))
    book.table(
        "Chosen projects", watched(rows.chosen_rows(export, with_means=True)), export.result.count(export.chosen) + 1
    )
    book.table("All projects", watched(rows.table_rows(export)))
    if export.entry is not None:
        cost = [] if export.table.cost_column is None else [export.table.cost_column]
        for block in sections.unfunded(export, cost):
            if isinstance(block, TableBlock):
                book.table("Not funded", watched([block.header, *block.rows]))
    if export.stress is not None:
        table = answers.verdict_table(export, export.stress, verdicts(export.stress))
        book.table("How sure", watched([table.header, *table.rows]))
    if export.decision.shortlist:
        book.table("Shortlist", rows.shortlist_rows(export), unwrapped=_long_lists(replace(export, scope="shortlist")))
    if export.scope in ("shown", "front"):
        name = "Shown portfolios" if export.scope == "shown" else "Front"
        book.table(name, rows.portfolio_rows(export), unwrapped=_long_lists(export))
    book.add_exact_figures()


def _long_lists(export: Export) -> int:
    """How many columns list each plan's projects at such length that, wrapped, they would hide the totals."""
    names = export.result.front.problem.items
    letters = export.portfolios.sum(axis=1).max(initial=0) * (2 + sum(map(len, names)) / max(1, len(names)))
    return (1 + export.has_ids) * bool(letters > _LONGEST_WRAPPED)


def _summary(export: Export) -> Iterator[Block]:
    yield Text(export.choice_title, "title")
    yield Text(export.summary())
    yield from (Text(caveat, "warning") for caveat in export.caveats)
    if export.entry is not None:
        yield from summary(export)
        if tables := list(sections.spending(export)):
            yield from (Text("Where the money goes", "heading"), *tables)
    if export.stress is not None:
        yield from (Text("How sure it is", "heading"), *answers.sureness_words(export.stress))
    yield Text("Budget and rules", "heading")
    yield from sections.conditions(export)
