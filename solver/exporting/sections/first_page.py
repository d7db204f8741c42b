"""Page one: all that a reader needs who reads nothing else."""

import datetime
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from solver.choice.choice import OUT_OF_DATE, Choice
from solver.exporting.blocks import Amount, Bar, Block, Cell, Figures, TableBlock, Text, text_of
from solver.exporting.columns import amounts_in, mean_in, totals_in
from solver.exporting.export import Export
from solver.exporting.sections import grounds
from solver.exporting.sections.lists import paid_in, project_label
from solver.exporting.sections.searches import Found
from solver.questions.adjust_words import by_hand
from solver.questions.ranked_list import ranked_sentences
from solver.questions.stress_words import headline
from solver.questions.words import candidate_noun, changes, total_name
from solver.table.summaries import lock_warning
from solver.text.decimals import EXACT, total
from solver.text.names import counted, isolated, listing
from solver.text.units import Unit

LONGEST_NOTE = 900
_LARGEST_NAMED = 3
_MOST_FAULTS = 2  # of the current plan


def first_page(export: Export, found: Found, title: str, with_stress: bool = True) -> Iterator[Block]:
    choice, decision, today = export.choice, export.decision, datetime.date.today()
    assert choice is not None
    scenario = f" · Scenario: {isolated(decision.name)}" * bool(decision.others)
    yield Text(title, "title")
    yield Text(f"{today.day} {today:%B %Y}{scenario}", "small")
    warnings = (choice.warning, OUT_OF_DATE * decision.out_of_date, lock_warning(export.table))
    yield from (Text(warning, "warning") for warning in warnings if warning)

    yield Text(f"What is proposed: {choice.entry.name}" if choice.entry.name else "What is proposed", "heading")
    yield from _proposal(export, choice)
    yield Text("What it achieves", "heading")
    yield from _achievements(export, found)
    if gains := [*_over_ranked_list(export, found), *_over_current_plan(export, choice)]:
        yield Text("What it gains", "heading")
        yield from map(Text, gains)
    yield Text("Why this plan", "heading")
    if note := choice.entry.note.strip():
        yield Text(note if len(note) <= LONGEST_NOTE else f"{note[:LONGEST_NOTE]}… (in full in the appendix)", "quote")
    if why := " ".join(grounds.why(export, choice)):
        yield Text(why)
    yield Text("What was fixed in advance", "heading")
    yield from (Text(words, "item") for words in grounds.fixed(export))
    if changed := by_hand(export.result, choice.entry):
        yield Text("What was changed afterwards", "heading")
        yield from (Text(words, "item") for words in changed)
    yield Text("How far it is proven", "heading")
    yield Text(grounds.proof(export, choice))
    if with_stress and export.stress is not None:
        yield Text(headline(export.stress))


def _proposal(export: Export, choice: Choice) -> Iterator[Block]:
    table, result, budget = export.table, export.result, export.result.front.problem.budget
    noun, paid = candidate_noun(result), paid_in(export, export.chosen)
    caption = f"{noun.capitalize()} {'funded' if noun == 'projects' else 'chosen'}"
    figures: list[tuple[Cell, str]] = [(f"{len(paid):,} of {len(result.rows):,}", caption)]
    if table.cost_column is None:
        yield Figures(figures)
        return
    cost = result.cost_of(export.chosen)
    money = amounts_in(table, table.cost_column, cost, budget or Decimal(0))
    figures.append((money(cost), "Cost"))
    if budget is not None:
        left = EXACT.subtract(budget, cost)
        figures += [(money(budget), "Budget"), (money(abs(left)), "Left over" if left >= 0 else "Over budget")]
    yield Figures(figures)

    asked = total(table.values(table.cost_column))
    said = [f"Together the {len(result.rows):,} projects ask for {text_of(money(asked))}."] * (noun == "projects")
    late = sum(way.delay > 0 for way in choice.funding.values())
    in_part = sum(way.share < 1 for way in choice.funding.values())
    terms = [f"starts {counted(late, 'project')} late"] * bool(late) + [
        f"funds {counted(in_part, 'project')} in part"
    ] * bool(in_part)
    said += [f"The plan {listing(terms)}."] * bool(terms)
    if largest := sorted(paid, key=paid.__getitem__, reverse=True)[:_LARGEST_NAMED]:
        names = (f"{isolated(project_label(export, each))} ({result.cost_unit.brief(paid[each])})" for each in largest)
        said.append(f"{'Funded' if len(largest) == len(paid) else 'The largest funded'}: {'; '.join(names)}.")
    yield Text(" ".join(said))


def _achievements(export: Export, found: Found) -> Iterator[Block]:
    table, result, space = export.table, export.result, export.space
    baselines = {} if found.ranked is None else {"Ranked list": space.steps_of(found.ranked.chosen)}
    if export.current is not None:
        baselines["Current plan"] = export.current.steps
    with_range = len(space) > 1 and len(baselines) < 2
    header = ["", "Proposed", *(title for name in baselines for title in (name, "Difference"))]
    header += ["Worst", "", "Best found" if space.front.status == "partial" else "Best possible"] * with_range

    steps, count = space.steps_of(export.chosen), result.count(export.chosen)
    totals, worst, best = (space.decimals(each) for each in (steps, space.worst, space.best))
    rows: list[Sequence[Cell]] = []
    for at, column in enumerate(result.criterion_columns):
        others = [space.decimals(each)[at] for each in baselines.values()]
        show = totals_in(table, column, [totals[at], *others, *[worst[at], best[at]] * with_range])
        row: list[Cell] = [total_name(result, at) + ", less is better" * (space.axes[at].sign < 0), show(totals[at])]
        for other in others:
            row += [show(other), _difference(totals[at], other)]
        if with_range:
            share = 1.0 if worst[at] == best[at] else float(space.merits_of(steps)[at])
            row += [show(worst[at]), Bar(share), show(best[at])]
        rows.append(row)
        if mean := mean_in(table, column, totals[at], count):
            rows.append([f"{space.axes[at].name} (mean per project)", mean, *[""] * (len(header) - 2)])
    yield TableBlock(header, rows, highlight=1)
    said = [f"Worst and best are among the {len(space):,} plans compared. No plan is best at everything."] * with_range
    said += ["Plans are compared on sums, not on means."] * any(map(table.wants_mean, result.criterion_columns))
    yield Text(" ".join(said), "small")


def _difference(own: Decimal, other: Decimal) -> Cell:
    if not other:
        return ""
    share = Decimal(f"{(own - other) / abs(other):.6g}")
    places = min(4, max(0, -1 - share.adjusted())) if share else 0  # two digits
    return Amount(share, Unit(suffix="%"), places, signed=True)


def _over_ranked_list(export: Export, found: Found) -> Iterator[str]:
    if (ranked := found.ranked) is None:
        return
    cheapest, cost_of = ranked.same_for_less, export.result.cost_of
    if cheapest is not None and cost_of(cheapest) < cost_of(ranked.chosen):
        ranked = replace(ranked, more_for_same=None)  # the saving says as much, in one figure
    yield " ".join([*ranked_sentences(ranked), _against(export, ranked.chosen, "the ranked list")])


def _against(export: Export, other: np.ndarray, name: str) -> str:
    """The table above has the figures."""
    space = export.space
    gained, lost = changes(export.result, other, export.chosen)

    def named(axes: Collection[int]) -> str:
        if len(axes) == space.criteria > 1:
            return "every criterion"
        if len(axes) > _LARGEST_NAMED:
            return f"{len(axes)} of the {space.criteria} criteria"
        return listing([isolated(space.axes[at].name) for at in axes])

    sides = [f"{word} on {named(axes)}" for word, axes in (("better", gained), ("worse", lost)) if axes]
    return f"Against {name}, this plan {'is ' + ', and '.join(sides) if sides else 'has the same totals'}."


def _over_current_plan(export: Export, choice: Choice) -> Iterator[str]:
    result, plan = export.result, export.decision.table.current_funding
    if export.current is None:
        return
    before = result.chosen(plan)
    if not choice.funding.changes_from(result.funding_of(before)):
        yield "This is the current plan."
        return
    spent = f" for {result.money(result.cost_of(before))}" * (export.table.cost_column is not None)
    kept, added = (result.count(export.chosen & each) for each in (before, np.logical_not(before)))
    said = [f"The current plan funds {counted(result.count(before), 'project')}{spent}."]
    if faults := export.current.faults:
        more = f" It has {counted(len(faults) - _MOST_FAULTS, 'more fault')}." * (len(faults) > _MOST_FAULTS)
        said.append(f"That does not fit. {'. '.join(faults[:_MOST_FAULTS])}.{more}")
    said.append(f"This plan keeps {kept:,} of its projects, drops {result.count(before) - kept:,} and adds {added:,}.")
    yield " ".join([*said, _against(export, before, "the current plan")])
