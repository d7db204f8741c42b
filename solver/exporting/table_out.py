"""Results as a table to read in a terminal."""

from collections.abc import Iterator, Sequence

import numpy as np

from solver.exporting.blocks import Amount, Cell, printable
from solver.exporting.export import Export
from solver.exporting.text_out import aligned
from solver.questions.ranked_list import ranked_sentences
from solver.questions.words import total_words
from solver.table.rules.financing import way_cells
from solver.table.summaries import options_of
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
    listed, ways = export.portfolios, export.table.ways
    if not len(listed):
        return ""
    labels = np.array(export.result.labels, object)
    for row, option in options_of(export.table).items():
        labels[export.result.item_at[row]] += f" ({option})"
    if ways.extras or export.table.funds:
        # From here on a portfolio is a row over the ways, each of which is shown as a project of its own.
        terms = (", ".join(filter(None, way_cells(export.table, item).values())) for item in range(len(ways.way)))
        labels = np.array(
            [f"{label} ({words})" for label, words in zip(labels[ways.owner], terms, strict=True)], object
        )
        listed = np.array([np.isin(np.arange(len(labels)), ways.taken(chosen)) for chosen in listed])
    listed = listed[:, : len(labels)]
    lengths = np.array([len(label) + 2 for label in labels])
    titles = [axis.name for axis in export.space.axes]
    totals = [
        list(map(Amount, values, (axis.unit for axis in export.space.axes)))
        for values, _ in export.listed(EXACT.scaleb)
    ]
    if all(lengths[chosen].sum() <= _LONGEST_LIST for chosen in listed):
        named: list[Sequence[Cell]] = [
            [*cells, "; ".join(labels[chosen])] for cells, chosen in zip(totals, listed, strict=True)
        ]
        return aligned([[*titles, "projects"], *named]) + "\n"
    rows: list[Sequence[Cell]] = [["#", *titles, "projects", "against 1"]]
    for number, (cells, chosen) in enumerate(zip(totals, listed, strict=True), 1):
        added, dropped = np.count_nonzero(chosen > listed[0]), np.count_nonzero(chosen < listed[0])
        change = f"+{added:,} -{dropped:,}" if number > 1 else ""
        rows.append([number, *cells, int(np.count_nonzero(chosen)), change])
    return aligned(rows) + "\n" + _on_lines(list(_spelled_out(listed, labels)))


def _spelled_out(listed: np.ndarray, labels: np.ndarray) -> Iterator[str]:
    first = listed[0]
    yield f"Portfolio 1 funds {counted(int(first.sum()), 'project')}:"
    yield from (f"  {label}" for label in labels[first])
    if len(listed) > _MOST_COMPARED:
        yield ""
        yield f"For the projects of the others, add --top {_MOST_COMPARED} or less, or --format csv or json."
    else:
        for number, chosen in enumerate(listed[1:], 2):
            yield ""
            yield f"Portfolio {number}, against 1:"
            yield from (f"  + {label}" for label in labels[chosen > first])
            yield from (f"  - {label}" for label in labels[chosen < first])
    yield ""


def _on_lines(lines: Sequence[str]) -> str:
    return "".join(f"{printable(line)}\n" for line in lines)
