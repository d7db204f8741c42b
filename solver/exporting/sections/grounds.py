"""What the plan rests on: why it was chosen, the rules, how far it is proven, and the method."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from solver.choice.choice import Choice
from solver.choice.margins import margin_sentence
from solver.choice.ranking import balanced
from solver.exporting.blocks import Block, Text
from solver.exporting.export import Export, ending
from solver.exporting.sections.lists import paid_in
from solver.questions.words import short_labels
from solver.session.on_demand import finding_on, ranking_finding
from solver.session.scenarios import preference_words
from solver.table.columns import Rating
from solver.table.edits import locks_of
from solver.table.formulas import write_formula
from solver.table.rules import Lock, LocksFrom, TotalLimit
from solver.table.summaries import financing_warnings
from solver.table.table import Table
from solver.text.amounts import percent
from solver.text.decimals import total
from solver.text.names import counted, isolated, listing
from solver.text.numbers import is_missing
from solver.version import VERSION

_MOST_NAMED = 3  # projects
_MOST_RULES = 7  # on page one


def why(export: Export, choice: Choice) -> Iterator[str]:
    space, ranking, view = export.space, export.ranking, export.decision.view
    position, order = _position(export, choice), ranking.order(space)
    if len(space) == 1 and position == 0:
        yield "It is as good on every criterion as any plan found, so nothing had to be traded off."
    elif order is None:
        if len(space) > 2 and position == balanced(space, np.arange(len(space))):
            yield "No priorities were set. Of the plans compared, it does best on its weakest criterion."
        elif not choice.entry.note.strip():
            yield "No reason was recorded, and no priorities were set."
    else:
        equal = ranking.by == "weights" and len(set(ranking.weights)) == 1 < space.criteria
        yield (
            "All criteria were given equal weight."
            if equal
            else f"{preference_words(export.table, export.decision.intent)}."
        )
        if position == order[0]:
            yield f"On these {ranking.by} it comes first of the {counted(len(space), 'plan')} compared."
        elif position is not None and view.shown[position] and ranking.best(space, view.shown) == position:
            yield f"On these {ranking.by} it comes first of the plans that meet the conditions that follow."
        elif position is not None:
            place = int(np.flatnonzero(order == position)[0])
            yield f"On these {ranking.by} alone, {place:,} of the {len(space):,} plans compared would come before it."
        elif choice.entry.origin is None:
            yield f"It is not the plan that comes first on these {ranking.by}."
    if export.filters and position is not None and view.shown[position]:
        yield f"It was picked from those that meet these conditions: {listing(export.filters, most=8)}."
    if choice.entry.origin is not None and choice.entry.origin != choice.entry.funding:
        yield "The plan was adjusted afterwards, as set out below."


def _position(export: Export, choice: Choice) -> int | None:
    """Of the listed plan with the same totals, which may differ in its projects or funds."""
    space = export.space
    same = np.flatnonzero((space.steps == choice.judgement.steps)[:, : space.criteria].all(axis=1))
    return int(same[0]) if len(same) and choice.judgement.feasible else None


def fixed(export: Export) -> Iterator[str]:
    """What no calculation could change, with the locks first."""
    table, result = export.table, export.result
    locks = {result.item_at[row]: lock for row, lock in locks_of(table).items() if row in result.item_at}
    inside, outside = ([each for each, lock in locks.items() if lock == side] for side in ("include", "exclude"))
    if inside:
        yield f"{_locked(export, inside)} locked in{_cost_of_locks(export, inside)}{_named(export, inside)}"
    if outside:
        yield f"{_locked(export, outside)} locked out{_named(export, outside)}"
    if off := len(table.rows) - len(result.rows):
        yield f"{counted(off, 'more project was', 'more projects were')} switched off, and not considered."
    yield from _edited_numbers(table)
    if table.funds is not None and (unmatched := [result.item_at[row] for row in table.funds.unmatched(table)]):
        yield f"No fund may pay for {counted(len(unmatched), 'project')}{_named(export, unmatched)}"
    rules = list(_rule_sentences(table))
    if len(rules) > _MOST_RULES:
        rules[_MOST_RULES - 1 :] = [f"{len(rules) - _MOST_RULES + 1:,} more rules, which the appendix lists"]
    yield from (f"{rule}." for rule in rules)
    if not locks:
        budget = result.front.problem.budget
        yield "No project was locked in or out." if rules or off or budget is None else "Only the budget."


def _rule_sentences(table: Table) -> Iterator[str]:
    """Without the locks, and with the yearly caps in one sentence."""
    names = dict(zip(table.years.columns, table.years.names(table), strict=True)) if table.years else {}
    caps: dict[str, list[str]] = {}
    for rule in table.active_rules:
        if isinstance(rule, TotalLimit) and rule.column in names and rule.group is None:
            bands = rule.bands(table)
            if len(bands) == 1 and bands[0].least is None and bands[0].most is not None:
                caps.setdefault(bands[0].unit.show(bands[0].most), []).append(isolated(names[rule.column]))
                continue
        if not isinstance(rule, Lock | LocksFrom):
            yield rule.sentence(table)
    if caps:
        each = (
            f"{cap} in {'each of ' * bool(years[1:])}{listing(years, most=len(years))}" for cap, years in caps.items()
        )
        yield f"Spending is at most {'; '.join(each)}"


def _edited_numbers(table: Table) -> Iterator[str]:
    """How the costs and scores in use differ from the file that they came from."""
    if (origin := table.origin) is None:
        return
    used = {table.cost_column, *(each.column for each in table.active_criteria)}
    used |= {part for column in used if column is not None for part in table.column(column).kind.parts}
    zeroed: Counter[str] = Counter()
    changed = 0
    for at, column in enumerate(origin.columns):
        if column in used and not table.column(column).kind.calculated:
            for row, text in zip(table.item_at, table.active_texts(column), strict=True):
                if (before := origin.cells_of[row][at] if row in origin.cells_of else text) != text:
                    zeroed[isolated(table.column(column).name)] += (blank := text == "0" and is_missing(before))
                    changed += not blank
    if zeroed := +zeroed:
        where = listing([f"{count:,} in {name}" for name, count in zeroed.items()])
        yield f"Missing numbers were counted as zero ({where})."
    if changed:
        yield f"{counted(changed, 'cost or score was', 'costs or scores were')} changed after the list was read."


def _locked(export: Export, projects: list[int]) -> str:
    return f"{len(projects):,} of the {len(export.result.rows):,} projects {'were' if projects[1:] else 'was'}"


def _cost_of_locks(export: Export, projects: list[int]) -> str:
    table, budget, paid = export.table, export.result.front.problem.budget, paid_in(export, export.chosen)
    if table.cost_column is None:
        return ""
    asked = table.values(table.cost_column)
    cost = total(paid.get(each, asked[each]) for each in projects)
    return f", for {export.result.money(cost)}" + (f" ({percent(cost / budget)} of the budget)" if budget else "")


def _named(export: Export, projects: list[int]) -> str:
    words = "" if len(projects) > _MOST_NAMED else f": {short_labels(export.result, projects, _MOST_NAMED)}"
    return words if words.endswith((".", "…")) else f"{words}."


def proof(export: Export, choice: Choice) -> str:
    """One plain phrase. The method has the figures for the whole list."""
    words = _proof(export, choice)
    return f"Before the latest changes: {words[0].lower()}{words[1:]}" if export.decision.out_of_date else words


def _proof(export: Export, choice: Choice) -> str:
    space, judgement, ranking = export.space, choice.judgement, export.ranking
    if not judgement.feasible:
        return "It does not fit the budget and rules, so it cannot be carried out as it stands."
    if not judgement.good:
        return f"It fits the budget and rules, but is beaten by {counted(judgement.dominated_by, 'other plan')}."
    if (order := ranking.order(space)) is not None and _position(export, choice) == order[0]:
        if space.front.status == "complete":
            return f"Proven the best for these {ranking.by}, among all possible plans."
        if (finding := ranking_finding(export.decision)) is not None:
            return export.result.words(finding)
    if judgement.complete:
        unbeaten = "is better on one criterion without being worse on another"
        if space.criteria == 1:
            unbeaten = f"does better on {isolated(space.axes[0].name)}"
        return f"Proven: no plan that fits the budget and rules {unbeaten}."
    if (finding := finding_on(export.decision, choice.entry.funding)) is not None:
        return export.result.words(finding)
    return "It fits the budget and rules, and no plan found beats it. It is not proven that none can."


def conditions(export: Export) -> Iterator[Block]:
    yield Text(f"{export.budget_words}.", "item")
    yield from (Text(f"{rule}.", "item") for rule in export.rules)
    yield from (Text(words, "item") for words in financing_warnings(export.table))
    if export.filters:
        yield Text(f"These only hid plans from view while the choice was made: {listing(export.filters)}.")


def method(export: Export) -> Iterator[Block]:
    space, table = export.space, export.table
    yield Text(
        "A plan’s totals are sums over its projects. One plan beats another if it is as good on every criterion and "
        "better on at least one. The plans compared are those that no other beats. Choosing among them is a matter "
        "of priorities, which no calculation settles."
    )
    if space.front.status == "partial":
        yield Text(
            f"The list of {counted(len(space), 'plan')} is partial: the search {ending(space.front)}. "
            f"{margin_sentence(space)}"
        )
    else:
        yield Text("The search covered every possible plan.")
    yield from map(Text, space.front.notices)
    if export.ranking.by:
        scales = (
            axis.unit.brief(size)
            for axis, size in zip(space.axes, space.scales * space.units[: space.criteria], strict=False)
        )
        ranges = [f"{isolated(axis.name)} {size}" for axis, size in zip(space.axes, scales, strict=False)]
        yield Text(f"For the {export.ranking.by}, each total is divided by its range: {listing(ranges)}.")
    made = ((column.name, _made_of(export, column.id)) for column in table.columns if column.id in table.number_columns)
    yield from (Text(f"{isolated(name)}: {words}.", "item") for name, words in made if words)
    yield Text(
        "Every claim holds for the numbers in the table. If those are estimates, so are the totals. "
        "Long decimals are shown rounded; the workbook has every digit."
    )
    yield Text(
        f"Made with MOKP Explorer {VERSION}, which finds plans by labeling, a form of dynamic programming.", "small"
    )


def _made_of(export: Export, column: int) -> str:
    """How the numbers of a rating or a calculated column come about."""
    kind = export.table.column(column).kind
    if isinstance(kind, Rating):
        return ", ".join(f"{word} counts {number}" for word, number in kind.scale)
    return write_formula(export.table, kind)
