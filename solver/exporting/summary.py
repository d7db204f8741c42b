"""Page one: all that a reader needs who reads nothing else."""

import datetime
import math
from collections.abc import Iterator, Sequence
from decimal import Decimal

import numpy as np

from solver.choice.margins import margin_sentence
from solver.choice.ranking import balanced
from solver.choice.result import Entry
from solver.exporting.blocks import Bar, Block, Cell, Figures, TableBlock, Text, text_of
from solver.exporting.columns import amounts_in, mean_in
from solver.exporting.comparing import alternatives, comparison
from solver.exporting.export import OUT_OF_DATE, Export, ending
from solver.exporting.rows import key_columns, project_column
from solver.questions.stress_words import headline
from solver.questions.words import candidate_noun, total_name
from solver.session.on_demand import finding_on, ranking_finding
from solver.table.summaries import lock_warning
from solver.text.amounts import percent_at_most
from solver.text.decimals import EXACT, readable
from solver.text.names import counted, isolated, listing

MOST_ALTERNATIVES = 4
LONGEST_NOTE = 900
_LARGEST_NAMED = 3


def opening(export: Export, title: str) -> Iterator[Block]:
    """The title, and whatever makes the proposal unsafe to act on."""
    assert export.entry is not None
    today = datetime.date.today()
    yield Text(title, "title")
    yield Text(f"{today.day} {today:%B %Y}", "small")
    if export.decision.out_of_date:
        yield Text(OUT_OF_DATE, "warning")
    if not (judgement := export.judgement(export.entry.funding)).feasible:
        yield Text(f"This portfolio cannot be relied on as it stands. {judgement}.", "warning")


def summary(export: Export, with_stress: bool = True) -> Iterator[Block]:
    entry = export.entry
    assert entry is not None
    yield Text(f"What is proposed: {entry.name}" if entry.name else "What is proposed", "heading")
    yield from _proposal(export)
    if overruled := lock_warning(export.table):
        yield Text(overruled, "warning")
    yield Text("What it achieves", "heading")
    yield from _achievements(export)
    yield Text("Why it was chosen", "heading")
    yield from _reasons(export, entry)
    if others := alternatives(export):
        yield Text("The alternatives", "heading")
        yield comparison(export, others[:MOST_ALTERNATIVES])
        if not {entry.funding for entry in others} & {entry.funding for entry in export.decision.shortlist}:
            yield Text("No other portfolio was shortlisted. These show what other priorities would give.", "small")
        if len(others) > MOST_ALTERNATIVES:
            yield Text(f"Also considered: {listing([each.name for each in others[MOST_ALTERNATIVES:]], 6)}.", "small")
    yield Text("How far it is proven", "heading")
    yield Text(" ".join(_proof(export, entry)))
    yield Text(" ".join(_coverage(export)))
    if with_stress and export.stress is not None:
        yield Text(headline(export.stress))


def _proposal(export: Export) -> Iterator[Block]:
    table, space, budget = export.table, export.space, export.result.front.problem.budget
    items = export.result.projects_in(export.chosen)
    noun = candidate_noun(export.result)
    caption = f"{noun.capitalize()} {'funded' if noun == 'projects' else 'chosen'}"
    figures: list[tuple[Cell, str]] = [(f"{len(items):,} of {len(export.result.rows):,}", caption)]
    if table.cost_column is None or space.cost_axis is None:
        yield Figures(figures)
        return
    money, costs = amounts_in(table, table.cost_column, budget or Decimal(0)), table.values(table.cost_column)
    cost = space.decimals(space.steps_of(export.chosen))[space.cost_axis]
    figures.append((money(cost), table.column(table.cost_column).name))
    if budget is not None:
        left = EXACT.subtract(budget, cost)
        figures += [(money(budget), "Budget"), (money(abs(left)), "Left over" if left >= 0 else "Over budget")]
    yield Figures(figures)
    largest = sorted(items, key=costs.__getitem__, reverse=True)[:_LARGEST_NAMED]
    if largest:
        yield project_list(export, "The largest projects" if len(items) > len(largest) else "Projects", largest)


def project_list(export: Export, title: str, items: list[int]) -> TableBlock:
    """A few projects, each with its cost."""
    words = zip(*(column[1:-2] for column in key_columns(export, items)), strict=True)
    columns: list[list[Cell]] = [[title, *(" ".join(map(text_of, each))[:200] for each in words)]]
    if export.table.cost_column is not None:
        columns.append(project_column(export, export.table.cost_column, items)[:-2])
    header, *rows = zip(*columns, strict=True)
    return TableBlock(list(map(text_of, header)), rows)


def _achievements(export: Export) -> Iterator[Block]:
    table, space, count = export.table, export.space, export.result.count(export.chosen)
    steps = space.steps_of(export.chosen)
    totals, worst, best = (space.decimals(each) for each in (steps, space.worst, space.best))
    columns = export.result.criterion_columns
    with_range = len(space) > 1
    header = ["Criterion", "Better is", "Proposed"]
    if with_range:
        header += ["Worst", "Where it stands", "Best found" if space.front.status == "partial" else "Best possible"]
    rows: list[Sequence[Cell]] = []
    for at, column in enumerate(columns):
        show, axis = amounts_in(table, column), space.axes[at]
        share = 1.0 if worst[at] == best[at] else float(space.merits_of(steps)[at])
        if mean := mean_in(table, column, totals[at], count):
            rows.append([f"{axis.name} (mean per project)", "", mean, *[""] * (len(header) - 3)])
        row: list[Cell] = [total_name(export.result, at), "more" if axis.sign > 0 else "less", show(totals[at])]
        rows.append([*row, show(worst[at]), Bar(share), show(best[at])] if with_range else row)
    yield TableBlock(header, rows, highlight=2)
    said = [f"Worst and best are among the {len(space):,} portfolios compared, a criterion at a time."] * with_range
    if any(map(table.wants_mean, columns)):
        said.append("Portfolios are compared on sums over their projects, not on means.")
    yield Text(" ".join(said), "small")


def _reasons(export: Export, entry: Entry) -> Iterator[Block]:
    note = entry.note.strip()
    if note:
        yield Text(note if len(note) <= LONGEST_NOTE else f"{note[:LONGEST_NOTE]}… (continued later)", "quote")
    position = export.result.position_of(entry.funding)
    said = [*_ranking(export, position)]
    if export.filters and position is not None and export.decision.view.shown[position]:
        said.append(f"It was picked from those that meet these conditions: {listing(export.filters, most=8)}.")
    if said:
        yield Text(" ".join(said))
    elif not note:
        yield Text("No reason was recorded, and no weights or goals were set.")


def _ranking(export: Export, position: int | None) -> Iterator[str]:
    ranking, space = export.ranking, export.space
    order = ranking.order(space)
    if order is None:
        if len(space) == 1 and position == 0:
            yield "It is as good on every criterion as any portfolio found, so nothing had to be traded off."
        elif len(space) > 2 and position == balanced(space, np.arange(len(space))):
            yield "No weights or goals were set. Of those compared, it stands highest on its weakest criterion."
        return
    if ranking.by == "weights":
        shares = zip(space.axes, ranking.weights, strict=False)
        parts = [f"{isolated(axis.name)} {readable(100 * w / sum(ranking.weights), 3)}%" for axis, w in shares]
    else:
        goals = ((at, goal) for at, goal in enumerate(ranking.goals) if goal is not None)
        parts = [f"{isolated(total_name(export.result, at))} {space.axes[at].unit.show(goal)}" for at, goal in goals]
    yield f"The {ranking.by} were set at {listing(parts)}."
    if position is None:
        return
    place = int(np.flatnonzero(order == position)[0])
    if not place:
        yield f"On these {ranking.by} it ranks first of the {counted(len(space), 'portfolio')} compared."
    elif ranking.best(space, export.decision.view.shown) == position and export.decision.view.shown[position]:
        yield f"On these {ranking.by} it ranks first of the portfolios that meet the conditions that follow."
    else:
        yield f"On these {ranking.by} alone, {place:,} of the {len(space):,} portfolios compared would rank above it."


def _proof(export: Export, entry: Entry) -> Iterator[str]:
    space, judgement = export.space, export.judgement(entry.funding)
    first = list(_first_of_all(export, entry))
    bounds = "the rules" if space.front.problem.budget is None else "the budget and rules"
    unbeaten = "is better on one criterion without being worse on another"
    if space.criteria == 1:
        unbeaten = f"does better on {isolated(space.axes[0].name)}"
    if not judgement.good:
        yield f"{judgement}."
    elif judgement.complete:
        yield f"Proven: no portfolio within {bounds} {unbeaten}."
    elif (finding := finding_on(export.decision, entry.funding)) is not None:
        yield export.result.words(finding)
    else:
        yield f"It keeps to {bounds}, and no portfolio found beats it."
        if not first or export.best_within != 0:
            yield "It is not proven that none can."
    yield from first


def _coverage(export: Export) -> Iterator[str]:
    """What holds for the list that the choice was made from."""
    space = export.space
    if space.front.status == "partial":
        yield f"The list of portfolios to choose from is incomplete: the search {ending(space.front)}."
        yield f"It found {counted(len(space), 'portfolio')}."
        yield margin_sentence(space)
    else:
        yield "The search covered every possible portfolio."
    yield from space.front.notices


def _first_of_all(export: Export, entry: Entry) -> Iterator[str]:
    order = export.ranking.order(export.space)
    if order is None or export.result.position_of(entry.funding) != order[0]:
        return
    within = 0 if export.space.front.status == "complete" else export.best_within
    finding = ranking_finding(export.decision)
    if finding is not None and finding.funding == entry.funding:
        yield export.result.words(finding)
    elif within == 0:
        yield f"On the {export.ranking.by} given, it is proven the best of all."
    elif within is not None and math.isfinite(within):
        yield (
            f"On the {export.ranking.by} given, nothing is ahead of "
            f"it by more than {percent_at_most(within)} of the range."
        )
