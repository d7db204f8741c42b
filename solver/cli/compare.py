"""`mokp compare`."""

import argparse
from decimal import Decimal
from typing import Any

from solver.cli import common, deciding, questions
from solver.errors import InputError
from solver.exporting.blocks import Amount, Cell, places_of
from solver.exporting.json_out import choice_keys, portfolio_json, problem_keys
from solver.exporting.text_out import aligned, json_text
from solver.questions.compromise import Compromise
from solver.session import scenarios
from solver.session.comparison import (
    Comparison,
    compromise_sentences,
    find_compromise,
    scenario_columns,
    with_compromise,
)
from solver.session.session import Session


def add_to(commands: Any) -> None:
    parser = questions.add_command(commands, "compare", "set a project file's scenarios side by side", run)
    parser.add_argument("--scenarios", nargs="+", metavar="NAME", help="default: all")


def run(options: argparse.Namespace) -> int:
    decision = deciding.read(options)
    named = [scenarios.find_scenario(decision, name) for name in options.scenarios or ()]
    if len(set(named)) < len(named):
        raise InputError("--scenarios names one twice. Name each once.")
    places, session = named or list(range(len(decision.scenarios))), Session.of(decision)
    with common.stop_on_interrupt() as stop:
        session = deciding.all_solved(options, session, places, stop)
        columns = scenario_columns(session.decision, places)
        found = find_compromise(columns, deciding.effort_of(options, stop))
    comparison = Comparison(columns)
    warnings = [f"{each.title}: {each.choice.warning}" for each in columns if each.choice and each.choice.warning]
    conflict = [
        f"{rule} ({each.title})"
        for each in columns
        if each.decision.result
        for rule in each.decision.result.front.conflict
    ]
    proven = bool(conflict) if found is None else found.proof != "open"
    if options.format == "json":
        heading = {"notices": warnings} if warnings else {}
        common.show(json_text(heading | {"proven": proven} | _document(comparison, found, conflict)))
    else:
        common.show(questions.lines(warnings) + _as_text(comparison, found, conflict))
    return 0 if proven else common.STOPPED


def _document(comparison: Comparison, found: Compromise | None, conflict: list[str]) -> dict[str, Any]:
    first, listed = comparison.columns[0].decision.result, []
    assert first is not None
    for column, differences in zip(comparison.columns, comparison.differences(), strict=True):
        assert column.decision.result is not None
        keys = {key: value for key, value in problem_keys(column.decision.result).items() if key != "items"}
        choice = {"choice": None} if column.choice is None else choice_keys(column.choice)
        listed.append(
            {"name": column.title, **keys, **choice, "differences": differences if column.decision.place else []}
        )
    document = problem_keys(first) | {"scenarios": listed}
    document |= {
        key: [first.item_at[row] for row in rows if row in first.item_at] for key, rows in comparison.groups.items()
    }
    if found is None or not found.chosen:
        return document | {"compromise": None, "conflict": conflict if found is None else found.conflict}
    portfolio = portfolio_json(found.choices[0].result, found.chosen[0])
    proof = {"proof": found.proof, "within": questions.finite(found.within)}
    return document | {"compromise": {"portfolio": portfolio, "regrets": found.regrets, **proof}}


def _as_text(comparison: Comparison, found: Compromise | None, conflict: list[str]) -> str:
    columns, wider = comparison.columns, Comparison(with_compromise(comparison.columns, found))
    said = [
        f"{each.title}: {'; '.join(words)}."
        for each, words in zip(columns, comparison.differences(), strict=True)
        if words
    ]
    rows: list[list[Cell]] = [["", *(each.title for each in wider.columns)]]
    for line in wider.totals():
        places = places_of([cell for cell in line.cells if isinstance(cell, Decimal)], line.unit)
        rows.append(
            [line.title, *(cell if isinstance(cell, str) else Amount(cell, line.unit, places) for cell in line.cells)]
        )
    closing = [comparison.summary(), *(compromise_sentences(found, columns) if found else [])]
    closing += [f"No plan meets these rules together: {'; '.join(conflict)}."] * bool(conflict)
    contested = [[*line.cells, line.title] for line in comparison.projects("contested")]
    projects = "\n" + aligned([[*(each.title for each in columns), "Funded in some"], *contested]) if contested else ""
    return questions.lines(said) + "\n" + aligned(rows) + "\n" + questions.lines(closing) + projects
