"""Results as a formatted workbook."""

import io
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from solver.errors import InputError
from solver.exporting import answers, rows, sections
from solver.exporting.blocks import Block, Cell, TableBlock, Text
from solver.exporting.export import Export
from solver.exporting.sheets import Book
from solver.exporting.summary import summary
from solver.questions.stress_words import verdicts

_MOST_ROWS = 1_048_575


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

    if len(export.portfolios) > _MOST_ROWS:
        raise InputError(f"A sheet holds {_MOST_ROWS:,} portfolios at most. Export them as CSV.")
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
        "Chosen projects", watched(rows.chosen_rows(export, with_means=True)), int(export.choice.sum()) + 1, True
    )
    book.table("All projects", watched(rows.table_rows(export)))
    if export.entry is not None:
        cost = [] if export.table.cost_column is None else [export.table.cost_column]
        for block in sections.unfunded(export, cost):
            if isinstance(block, TableBlock):
                book.table("Not funded", watched([block.header, *block.rows]), wrap=True)
    if export.stress is not None:
        table = answers.verdict_table(export, export.stress, verdicts(export.stress))
        book.table("How sure", watched([table.header, *table.rows]), wrap=True)
    if export.decision.shortlist:
        book.table("Shortlist", rows.shortlist_rows(export))
    if export.scope in ("shown", "front"):
        book.table("Shown portfolios" if export.scope == "shown" else "Front", rows.portfolio_rows(export))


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
