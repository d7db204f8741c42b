"""Results as a table to read in a terminal."""

from collections.abc import Iterator, Sequence

import numpy as np

from solver.exporting.blocks import Amount, Cell, printable
from solver.exporting.export import Export
from solver.exporting.text_out import aligned
from solver.questions.ranked_list import ranked_sentences
from solver.questions.words import total_words
from solver.table.summaries import options_of
from solver.table.way_words import way_label
from solver.text.decimals import EXACT
from solver.text.names import counted
from solver.text.shortening import project_listing

_LONGEST_LIST = 120  # letters of names that a row may hold
_MOST_COMPARED = 10


def as_table(export: Export) -> str:
    lines = [f"{export.summary()} {export.budget_words}, {counted(len(export.result.rows), 'project')}."]
    if len(export.portfolios) < len(export.space):
        lines.append(f"Listed: the first {len(export.portfolios):,}.")
    if (current := export.current) is not None:
        totals = zip(export.space.axes, current.steps, strict=True)
        lines.append(f"Current plan: {', '.join(f'{a.name} {a.amount(steps)}' for a, steps in totals)}. {current}.")
    if export.choice is not None and export.decision.marked is not None and not _is_listed_first(export):
        names = project_listing([export.result.labels[item] for item in export.result.projects_in(export.chosen)], 400)
        lines.append(
            f'The choice, "{export.choice.entry.name}": '
            f"{'; '.join(total_words(export.result, export.chosen))}. It funds {names or 'nothing'}."
        )
    if export.ranked is not None:
        lines += ranked_sentences(export.ranked, export.chosen if export.decision.marked else None)
    statistics = export.result.front.statistics
    network = "" if statistics.nodes is None else f"{statistics.nodes:,} nodes, {statistics.arcs:,} arcs, "
    lines.append(
        f"{statistics.method.capitalize()} labeling: {statistics.seconds:.3f} s, {network}"
        f"at most {counted(statistics.max_labels, 'label')} a layer, {statistics.peak_memory_mb:,.0f} MB."
    )
    first = [export.choice.warning] if export.choice is not None and export.choice.warning else []
    return _on_lines(first) + _portfolios(export) + _on_lines([*lines, *export.caveats[len(first) :]])


def _is_listed_first(export: Export) -> bool:
    return len(export.portfolios) > 0 and np.array_equal(export.portfolios[0], export.chosen)


def _portfolios(export: Export) -> str:
    """Short lists of projects stand in the rows. Long ones are counted there, and spelled out below."""
    ways = export.table.ways
    if not len(export.portfolios):
        return ""
    labels = np.array([way_label(export.table, item) for item in range(len(ways.way))], object)
    for row, option in options_of(export.table).items():
        labels[ways.items(export.result.item_at[row])] += f" ({option})"
    lengths = np.array([len(label) + 2 for label in labels])
    titles, units = [axis.name for axis in export.space.axes], [axis.unit for axis in export.space.axes]
    totals = [list(map(Amount, values, units)) for values, _ in export.listed(EXACT.scaleb)]
    if all(lengths[ways.taken(chosen)].sum() <= _LONGEST_LIST for chosen in export.portfolios):
        names = ("; ".join(labels[ways.taken(chosen)]) for chosen in export.portfolios)
        named: list[Sequence[Cell]] = [[*cells, own] for cells, own in zip(totals, names, strict=True)]
        return aligned([[*titles, "projects"], *named]) + "\n"
    funded = export.portfolios[:, : ways.projects]
    rows: list[Sequence[Cell]] = [["#", *titles, "projects", "against 1"]]
    for number, (cells, own) in enumerate(zip(totals, funded, strict=True), 1):
        added, dropped = np.count_nonzero(own > funded[0]), np.count_nonzero(own < funded[0])
        rows.append([number, *cells, int(np.count_nonzero(own)), f"+{added:,} -{dropped:,}" if number > 1 else ""])
    return aligned(rows) + "\n" + _on_lines(list(_spelled_out(export, labels)))


def _spelled_out(export: Export, labels: np.ndarray) -> Iterator[str]:
    """`labels` has one for each way."""
    result, (first, *others) = export.result, export.portfolios[: _MOST_COMPARED + 1]
    yield f"Plan 1 funds {counted(result.count(first), 'project')}:"
    yield from (f"  {label}" for label in labels[export.table.ways.taken(first)])
    yield ""
    if len(others) == _MOST_COMPARED:
        yield f"For the projects of the others, add --top {_MOST_COMPARED} or less, or --format csv or json."
        yield ""
        return
    old = result.funding_of(first)
    for number, new in enumerate(map(result.funding_of, others), 2):
        yield f"Plan {number}, against 1:"
        for row in sorted(new.changes_from(old), key=lambda row: (row in old, row not in new)):
            sign = "+" if row not in old else "~" if row in new else "-"
            yield f"  {sign} {labels[result.item_of(row, new.get(row) or old[row])]}"
        yield ""


def _on_lines(lines: Sequence[str]) -> str:
    return "".join(f"{printable(line)}\n" for line in lines)
