"""What more or less money would do: the reserve and cut lists, and the best plan for other budgets."""

from collections.abc import Iterator, Sequence

from solver.exporting.blocks import Block, Cell, TableBlock, Text
from solver.exporting.columns import amounts_in, totals_in
from solver.exporting.export import Export
from solver.exporting.sections.charts import budget_chart
from solver.exporting.sections.lists import paid_in, project_label
from solver.exporting.sections.searches import Found
from solver.questions import sweep_words
from solver.questions.adjust_words import effect_words
from solver.questions.sweep import BudgetStep, Sweep
from solver.questions.words import total_name
from solver.text.amounts import percent

_MOST_LISTED = 6  # of each list, unless the whole is asked for
_TITLES = {1: ("Reserve list: fund these next", "Comes in with"), -1: ("Cut list: drop these first", "Goes out with")}


def reserve_and_cuts(export: Export, found: Found, whole: bool) -> Iterator[Block]:
    if (swept := found.lists) is None:
        return
    if must_cut := sweep_words.cuts_needed_sentence(swept):
        yield Text(must_cut)
    for side, (title, when) in sorted(_TITLES.items(), reverse=not must_cut):
        rows: list[Sequence[Cell]] = []
        for step, projects in swept.listed(side):
            paid = paid_in(export, export.chosen if side < 0 or step.chosen is None else step.chosen)
            money = amounts_in(export.table, export.table.cost_column, *paid.values())
            for project in projects:
                rows.append([len(rows) + 1, project_label(export, project), money(paid[project]), _change(swept, step)])
        shown = rows if whole or len(rows) <= _MOST_LISTED + 1 else rows[:_MOST_LISTED]
        if shown:
            yield TableBlock(["No.", title, "Cost", when], shown, keys=2)
        said = [f"The list has {len(rows):,} projects. The appendix gives each its place."] * (len(shown) < len(rows))
        yield Text(" ".join([*said, *_outcome(export, found, swept, side, bool(rows))]))
    said = [
        "The lists leave the rest of the plan as it is. Projects with the same percentage come in, or go, together."
    ]
    said += ["Others may move between funds."] * (export.table.funds is not None)
    if export.table.budget_parts is not None and not export.table.budget.strip():
        said.append(f"All of {export.table.budget_parts[0]} change in proportion.")
    said += ["Some of these searches ended early, so better lists may exist."] * (not swept.proven)
    yield Text(" ".join(said), "small")


def _change(swept: Sweep, step: BudgetStep) -> str:
    if step.amount == swept.amount:
        return "today’s budget"
    return f"{percent(abs(step.amount / swept.amount - 1))} {'more' if step.amount > swept.amount else 'less'}"


def _outcome(export: Export, found: Found, swept: Sweep, side: int, listed: bool) -> Iterator[str]:
    """At a tenth more or less."""
    if (step := swept.near(side)) is None:
        return
    subject = f"With {sweep_words.amount_words(swept, step.amount)}"
    if step.chosen is None:
        yield sweep_words.step_sentences(swept, step)[0]
    elif not listed or (step.chosen == export.chosen).all():
        yield f"{subject}, {'nothing can be added to the plan' if side > 0 else 'nothing need be dropped'}."
    else:
        effect = effect_words(export.result, export.chosen, step.chosen)
        yield f"{subject}, following the list changes the totals: {effect}."
    if found.curve is not None and any(each.amount == step.amount and each.proven for each in found.curve.steps):
        yield sweep_words.replan_sentence(swept, found.curve, step.amount).replace(f"{subject}, planning", "Planning")


def other_budgets(export: Export, found: Found) -> Iterator[Block]:
    if (curve := found.curve) is None:
        return
    table, result = export.table, export.result
    criteria = {at: column for at, column in enumerate(result.criterion_columns) if column != table.cost_column}
    plans = [step.chosen for step in curve.steps if step.chosen is not None]
    budget = amounts_in(table, table.cost_column, *(step.amount for step in curve.steps))
    money = amounts_in(table, table.cost_column, *map(result.cost_of, plans))
    shown = {
        at: totals_in(table, each, [result.totals_of(plan)[at] for plan in plans]) for at, each in criteria.items()
    }
    header = ["Budget", "Change", "Spent", "Projects", *(total_name(result, at) for at in criteria)]
    rows: list[Sequence[Cell]] = []
    for step in curve.steps:
        is_own = step.amount == curve.amount and step.chosen is not None and (step.chosen == export.chosen).all()
        change = "proposed" if is_own else _change(curve, step)
        cells: list[Cell] = [budget(step.amount), change + " *" * (not step.proven)]
        if step.chosen is None:
            cells += ["none fits" if step.proven else "none found", *[""] * (len(header) - 3)]
        else:
            totals = result.totals_of(step.chosen)
            cells += [money(result.cost_of(step.chosen)), result.count(step.chosen)]
            cells += (show(totals[at]) for at, show in shown.items())
        rows.append(cells)
    yield budget_chart(export, curve)
    yield TableBlock(header, rows)
    if found.easings and all(each.step.proven for each in found.easings):
        yield Text(sweep_words.easing_sentence(curve.steering, found.easings))
    steering, proof, *rest = sweep_words.sweep_caveats(curve)
    yield Text(
        " ".join(
            [
                "Each row is planned afresh, so it can do better than the proposal and its lists.",
                steering,
                "*\N{NO-BREAK SPACE}" * (not curve.proven) + proof,
                *rest,
            ]
        ),
        "small",
    )
