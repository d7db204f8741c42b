"""From the flags to a session with its front and its choice: what the user does by hand in the window."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from threading import Event
from typing import Any

import numpy as np

from solver.choice import ranking
from solver.cli import common, modelling, progress, reading
from solver.errors import InputError
from solver.importing.reader import naming
from solver.search.optimum import Effort
from solver.search.solving import METHODS
from solver.session import on_demand, scenarios, shortlist, solving
from solver.session.decision import Decision
from solver.session.intent import Preference
from solver.session.scenario import BASE
from solver.session.session import Session
from solver.session.solving import Settings
from solver.table import edits
from solver.table.building import build_problem
from solver.table.funding import Funding
from solver.table.table import Table
from solver.text.amounts import read_amount
from solver.text.decimals import total
from solver.text.names import fold

USUAL_SECONDS = 10  # for an overview of a front that is too large to list, and for each search after it
# Of the time limit of `solve`, the share that is kept for the search for the first portfolio, and the most seconds.
_KEPT = {"weights": (0.2, 2.0), "goals": (0.35, 5.0), "": (0.1, 2.0)}
_SECONDS_AFTER_A_STOP = 3.0


def add_to(parser: argparse.ArgumentParser) -> Any:
    """The flags for reading, modelling, solving and choosing. Returns the last group."""
    reading.add_to(parser)
    modelling.add_to(parser)
    parser.add_argument("--scenario", metavar="NAME", help=f"of a .mokp file; default: {BASE}")
    group = parser.add_argument_group("solving")
    group.add_argument("--method", choices=METHODS, default="bounded")
    common.add_limits(group)
    group = parser.add_argument_group("choosing")
    add = group.add_mutually_exclusive_group().add_argument
    add("--weights", metavar="A,B,...", help="best first, by weights on the scaled criteria")
    add("--goals", metavar="A,B,...", help="best first, by closeness to these totals")
    group.add_argument("--choice", metavar="COL", help="the choice is the plan in this yes/no column")
    return group


def settings_of(options: argparse.Namespace) -> Settings:
    return Settings(options.method, **common.limits_of(options))


def effort_of(options: argparse.Namespace, stop: Event) -> Effort:
    """For each search of a question."""
    return settings_of(options).effort(stop, USUAL_SECONDS if options.time_limit is None else None)


def is_ranked(options: argparse.Namespace) -> bool:
    return options.weights is not None or options.goals is not None


def has_choice(decision: Decision) -> bool:
    """Whether the user has said anything that picks a portfolio."""
    columns = [each.column for each in decision.table.active_criteria]
    ranked = decision.intent.ranking.for_columns(columns).in_use().by
    return decision.marked is not None or decision.intent.picked is not None or bool(ranked)


def read(options: argparse.Namespace) -> Decision:
    """With the scenario in view, and the flags applied to it. Its front may be missing or out of date."""
    decision, _ = reading.read(options, partial(_scenario, options))
    if fold(options.scenario or decision.name) != fold(decision.name):
        raise InputError("--scenario is for project files (.mokp). Save one first, with mokp solve --save.")
    table = decision.table
    if is_ranked(options):
        entries = tuple(replace(entry, chosen=False) for entry in decision.shortlist)
        intent = replace(decision.intent.picking(None), ranking=_preference(options, table))
        decision = replace(decision, shortlist=entries).with_intent(intent)
    if options.choice is not None:
        with naming("--choice"):
            column = table.find_column(options.choice)
            funding = Funding(edits.rows_with_yes(table, column))
        decision = replace(decision, shortlist=shortlist.choosing(decision, funding, table.column(column).name))
    return decision


def _scenario(options: argparse.Namespace, saved: Decision) -> Decision:
    name = options.scenario or BASE
    if scenarios.place_of(saved, name) is None and getattr(options, "save", None) is not None:
        new = scenarios.duplicated(saved.showing(0), name)
        by_ranking = replace(new, intent=new.intent.picking(None))
        return by_ranking if has_choice(by_ranking) else new
    return saved.showing(scenarios.find_scenario(saved, name))


def _preference(options: argparse.Namespace, table: Table) -> Preference:
    kind = "goals" if options.weights is None else "weights"
    text, columns = getattr(options, kind), [each.column for each in table.active_criteria]
    parts = text.split(",")
    units = [table.unit(column if kind == "goals" else None) for column in (*columns, *[None] * len(parts))]
    try:
        numbers = [float(read_amount(part, unit)) for part, unit in zip(parts, units, strict=False)]
    except InputError:
        raise InputError(f'--{kind}: write "{text}" as numbers between commas, such as 2,1,0.5.') from None
    ranking.check_numbers(kind, numbers, len(columns))
    for column, unit, part, number in zip(columns, units, parts, numbers, strict=False) if kind == "goals" else ():
        with naming("--goals"):
            read_amount(part, unit, modelling.mark_of(table))  # which refuses one that reads two ways
        if unit.percent and "%" not in part and abs(number) > total(map(abs, table.values(column))):
            name = table.column(column).name
            common.say(
                f'--goals: "{name}" holds percentages, so {part} is read as {unit.show(number)}. '
                f"If you mean {part}%, write that."
            )
    by_column = dict(zip(columns, numbers, strict=True))
    return Preference("weights", weights=by_column) if kind == "weights" else Preference("goals", goals=by_column)


def solved(options: argparse.Namespace, session: Session, stop: Event, afresh: bool = False) -> Session:
    """With the front of the scenario in view, and its choice marked if it has one.

    `afresh`, the search runs to its end or to the time limit, which then holds for all. Otherwise a saved front
    serves, and one that is too large to list ends as an overview.
    """
    decision, settings, effort = session.decision, settings_of(options), effort_of(options, stop)
    choosing, start = has_choice(decision), decision.intent.picked
    if afresh:
        share, most = _KEPT[decision.intent.ranking.by]
        kept = _SECONDS_AFTER_A_STOP if options.time_limit is None else min(share * options.time_limit, most)
        effort = replace(effort, time_limit=kept)
        if choosing and options.time_limit is not None:
            settings = replace(settings, time_limit=options.time_limit - kept)
    if afresh or decision.result is None or decision.out_of_date or not len(decision.result.front):
        with progress.of_search(hint=afresh and options.time_limit is None) as watch:
            patience, table = None if afresh else USUAL_SECONDS, decision.table
            session = session.solved(
                solving.search(table, build_problem(table), settings, stop, patience, watch, fronts="vast")
            )
    stop.clear()  # the first Ctrl-C ends the listing, and a second one the searches after it
    result = session.decision.result
    assert result is not None
    if decision.table.current:
        result.place(decision.table.current_funding, effort)
    if not choosing or not len(result.front):
        return session

    remaining = effort.countdown()
    if is_ranked(options) or decision.marked is None:
        session = solving.with_best(session, remaining(0.85))
    if (marked := decision.marked) is not None:
        placed = replace(marked, funding=result.place(marked.funding, effort))
        session = session.shortlisted("choosing", tuple(placed if e is marked else e for e in decision.shortlist))
    else:
        session = _first_picked(options, session, start)
    session = solving.with_choice_checked(session, remaining() if afresh else effort)
    if marked is not None:
        return session
    if is_ranked(options):
        session = _first_picked(options, session, start)
    if (finding := on_demand.ranking_finding(session.decision)) is not None and session.decision.result is not None:
        common.say(f"The first plan: {session.decision.result.words(finding)}")
    return with_selected_chosen(session)


def all_solved(options: argparse.Namespace, session: Session, places: Sequence[int], stop: Event) -> Session:
    """As `solved` for each of these scenarios. The flags that choose speak only of the one in view."""
    shown, unranked = session.decision.place, argparse.Namespace(**vars(options) | {"weights": None, "goals": None})
    for place in places:
        session = session.showing(place)
        with naming(f'Scenario "{session.decision.name}"'):
            session = solved(options if place == shown else unranked, session, stop)
    return session.showing(shown)


def _first_picked(options: argparse.Namespace, session: Session, start: Funding | None) -> Session:
    """The flags' ranking picks among all, whatever a filter hides. A pick off the front gives way to its nearest."""
    result = session.decision.result
    assert result is not None
    order = session.decision.view.ranking.order(result.space)
    if order is not None and is_ranked(options):
        return session.selecting(int(order[0]))
    if order is None and start is not None and result.position_of(start) is None:
        losses = result.space.scores_of(result.space.steps_of(result.chosen(start))) - result.space.scores
        return session.selecting(int(np.lexsort((losses.sum(axis=1), losses.max(axis=1)))[0]))
    return session


def with_selected_chosen(session: Session) -> Session:
    decision = session.decision
    if decision.selected is None:
        return session
    name = shortlist.suggested_name(decision)
    return session.shortlisted("choosing", shortlist.choosing(decision, decision.selected, name))
