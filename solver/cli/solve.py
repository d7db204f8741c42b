"""`mokp solve`."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from solver.choice import ranking
from solver.choice.importance import unbeaten_in_order
from solver.cli import common, deciding, writing
from solver.errors import InputError
from solver.exporting.export import Export
from solver.session import on_demand
from solver.session.decision import Decision
from solver.session.session import Session
from solver.text.names import find

_EXIT = {"complete": 0, "partial": common.STOPPED, "infeasible": common.INFEASIBLE}
_SHARE_FOR_EXPORTS = 0.2  # of the time limit, for each search that the output needs, such as the ranked list's


def add_to(commands: Any) -> None:
    parser = commands.add_parser("solve", help="compute the front of a file", allow_abbrev=False)
    parser.set_defaults(run=run)
    add = deciding.add_to(parser).add_argument
    add("--importance", nargs="+", metavar="COL", help="all criteria, most important first; lists only the unbeaten")
    add("--top", type=common.positive_whole, metavar="N", help="write only the first N")
    writing.add_to(parser).add_argument("--save", type=Path, metavar="FILE.mokp", help="write the project file too")


def run(options: argparse.Namespace) -> int:
    kind = writing.output_format(options)
    common.check_output(options.save)
    if options.save is not None and options.save.suffix.lower() != ".mokp":
        raise InputError(f"--save: end the name {options.save} in .mokp.")
    decision = deciding.read(options)
    importance = _importance(options, decision)
    with common.stop_on_interrupt() as stop:
        session = deciding.solved(options, Session.of(decision), stop, afresh=True)
        result = session.decision.result
        assert result is not None
        order, within = np.arange(len(result.front)), None
        if deciding.is_ranked(options) and len(order):
            ranked = session.decision.view.ranking.order(result.space)
            order, within = order if ranked is None else ranked, on_demand.best_within(session.decision)
        if importance and len(order):
            first, order = order[0], order[np.isin(order, unbeaten_in_order(result.space, importance))]
            if within is not None and order[0] != first:
                asked = session.decision.ranking_for(result)
                within += ranking.lead(result.space, asked.weights, asked.goals, first, order[0])
                session = session if options.choice else _choosing_instead(session, decision, int(order[0]))

        if options.save is not None:
            from solver.storage.saving import save_decision  # slow to import

            for notice in save_decision(options.save, session.decision):
                common.say(notice)
        entry = session.decision.marked
        listed_first = replace(result.entry_for(order[0], ""), chosen=True) if len(order) and entry is None else None
        export = Export(session.decision, "front", order[: options.top], entry or listed_first)
        effort = deciding.effort_of(options, stop)
        if options.time_limit is not None:
            effort = effort.at_most(_SHARE_FOR_EXPORTS * options.time_limit)
        export = replace(export, best_within=within, with_current=options.current is not None, effort=effort)
        writing.write(export, kind, options)
    return _EXIT[result.front.status]


def _choosing_instead(session: Session, read: Decision, position: int) -> Session:
    return deciding.with_selected_chosen(session.shortlisted("choosing", read.shortlist).selecting(position))


def _importance(options: argparse.Namespace, decision: Decision) -> list[int]:
    names = [decision.table.column(each.column).name for each in decision.table.active_criteria]
    order = [find(name, names, "criterion") for name in options.importance or ()]
    if order and sorted(order) != list(range(len(names))):
        every = " ".join(f'"{name}"' for name in names)
        raise InputError(f"--importance: name each criterion once, the most important first. They are {every}.")
    return order
