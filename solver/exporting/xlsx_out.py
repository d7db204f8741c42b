"""Results as a formatted workbook."""

import io
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from solver.errors import InputError
from solver.exporting import rows
from solver.exporting.blocks import Block, Cell, TableBlock, Text
from solver.exporting.export import Export, partial_words
from solver.exporting.report import SECTIONS, Contents, report_sections
from solver.exporting.sections import grounds, lists, sureness
from solver.exporting.sections.searches import FIRST_PAGE, Found, checked, searched
from solver.exporting.sheets import MOST_ROWS, Book
from solver.questions.stress_words import verdicts
from solver.table.summaries import group_columns
from solver.table.way_words import way_cells

_SECONDS_A_SEARCH = 1
_MOST_PRINTED = 16  # columns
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

    found = Found()
    if export.entry is not None:
        export = checked(export)
        is_meant = export.scope == "choice" or export.decision.marked is not None  # and not merely the first listed
        searching = replace(export, effort=export.effort.at_most(_SECONDS_A_SEARCH))
        for section in (FIRST_PAGE, "unfunded", "shortlist", *["lists"] * is_meant):
            found = searched(searching, section, found)
    book.page("Summary", _summary(export, found))
    chosen, printed = _chosen_rows(export)
    book.table("Chosen projects", watched(chosen), export.result.count(export.chosen) + 1, printed)
    book.table("All projects", watched(rows.table_rows(export)))
    if export.entry is not None:
        cost = [] if export.table.cost_column is None else [export.table.cost_column]
        for block in lists.unfunded(export, found, cost):
            if isinstance(block, TableBlock):
                book.table("Not funded", watched([block.header, *block.rows]))
    if export.stress is not None:
        table = sureness.verdict_table(export, export.stress, verdicts(export.stress))
        book.table("How sure", watched([table.header, *table.rows]))
    if any(not entry.chosen or entry.note for entry in export.decision.shortlist) or export.scope == "shortlist":
        book.table("Shortlist", rows.shortlist_rows(export), unwrapped=_long_lists(replace(export, scope="shortlist")))
    if export.scope in ("shown", "front"):
        name = "Shown portfolios" if export.scope == "shown" else "Front"
        book.table(name, rows.portfolio_rows(export), unwrapped=_long_lists(export))
    book.add_exact_figures()


def _long_lists(export: Export) -> int:
    """How many columns list each plan's projects at such length that, wrapped, they would hide the totals."""
    names = export.result.front.problem.items
    letters = export.portfolios.sum(axis=1).max(initial=0) * (2 + sum(map(len, names)) / max(1, len(names)))
    return (1 + export.has_ids + len(way_cells(export.table, 0))) * bool(letters > _LONGEST_WRAPPED)


def _chosen_rows(export: Export) -> tuple[list[Sequence[Cell]], int | None]:
    """And how many columns to print. Too many would print too small, so those that only inform go last, and off it."""
    table, lines = export.table, list(rows.chosen_rows(export, with_means=True))
    if len(lines[0]) <= _MOST_PRINTED:
        return lines, None
    kept = {table.id_column, table.name_column, export.described_by, *table.number_columns, *group_columns(table)[:1]}
    informing = {column.name for column in table.columns if column.id not in kept}
    order = sorted(range(len(lines[0])), key=lambda at: lines[0][at] in informing)
    return [[line[at] for at in order] for line in lines], len(order) - len(informing)


def _summary(export: Export, found: Found) -> Iterator[Block]:
    """The report, without the lists that have sheets of their own."""
    if export.entry is None:
        yield from (Text(export.choice_title, "title"), Text(export.summary()))
        yield from (Text(caveat, "warning") for caveat in export.caveats)
        yield from (Text(SECTIONS["rules"], "section"), *grounds.conditions(export))
        return
    noted = Contents.noted_in(export.decision.notes)
    contents = Contents(export.choice_title, frozenset(("funded", "unfunded", "sure")), group=noted.group)
    first, *others = report_sections(export, contents, found, whole=True)
    opening = 2 + sum(isinstance(block, Text) and block.look == "warning" for block in first.blocks)
    yield from first.blocks[:opening]
    if export.scope in ("shown", "front") and export.space.front.status == "partial":
        yield Text(partial_words(export.space, "front"), "warning")
    yield from first.blocks[opening:]
    for section in others:
        yield from (Text(section.title, "section"), *section.blocks)
    if export.stress is not None:
        yield from (Text(SECTIONS["sure"], "section"), *sureness.sureness_words(export.stress))
