"""A made-up plan with ids, units, a rating, groups and options, small enough to check by hand."""

from dataclasses import replace

import solver
from solver.choice.ranking import Ranking
from solver.choice.result import Entry, Result
from solver.exporting.blocks import Figures, TableBlock, Text, text_of
from solver.front import make_front
from solver.session.decision import Decision
from solver.session.session import Session
from solver.table import edits, rules
from solver.table.building import build_problem
from solver.table.columns import Column, Combined, Rating
from solver.table.funding import Funding
from solver.table.table import CriterionSpec, Row, Table

HEADER = ("ID", "Name", "Team", "Scheme", "Y1", "Y2", "Jobs", "Risk", "Fit", "Opens", "Code")
CELLS = [
    ("P-1", "Town library", "Culture", "", "$1,000", "$500", "10", "20%", "High", "2027", "007"),
    ("P-2", "Small pool", "Sport", "Pool", "$1,000", "$0", "4", "10%", "Low", "2028", ""),
    ("P-3", "Large pool", "Sport", "Pool", "$2,000", "$500", "12", "30%", "High", "2028", "1.10"),
    ("P-4", "Ring road", "Culture", "", "$9,000", "$0", "50", "50%", "Low", "2029", "=1+1"),
    ("P-5", "Bus stop", "Sport", "", "$500", "$250", "1", "5%", "Low", "2027", ""),
    ("P-6", "Old mill", "Sport", "", "$100", "$0", "9", "1%", "Low", "2027", ""),
]
JOBS, RISK, FIT, COST = 6, 7, 8, 11
LIBRARY_AND_POOL = (0, 2)


def plan(cells=CELLS):
    """The Old mill is switched off."""
    columns = tuple(Column(at, name) for at, name in enumerate(HEADER))
    columns += (Column(COST, "Cost", kind=Combined(((4, "1"), (5, "1")))),)
    rows = tuple(Row(at, (*row, ""), enabled=row[0] != "P-6") for at, row in enumerate(cells))
    criteria = (CriterionSpec(JOBS, "max"), CriterionSpec(RISK, "min"))
    table = Table(columns, rows, name_column=1, id_column=0, criteria=criteria, budget="4200")
    table = edits.set_kind(table, FIT, Rating((("High", "3"), ("Low", "1"))))
    table = edits.set_role(table, COST, "cost")
    return edits.add_rules(table, [rules.Options(3), rules.TotalLimit(column=COST, group=2, at_most="9500")])


def solved(table=None, choice=LIBRARY_AND_POOL, note=""):
    table = table or plan()
    shortlist = () if choice is None else (entry(table, "Both", choice, note=note, chosen=True),)
    return Decision(table, Result(table, solver.solve(build_problem(table))), shortlist=shortlist)


def entry(table, name, rows, **more):
    return Entry(name, Funding(rows), tuple(table.names[row] for row in rows), **more)


def stopped_early(decision, margins=(3, 2)):
    """The same portfolios, as if the search had been stopped. The margins are in steps."""
    front = decision.result.front
    details = {"status": "partial", "statistics": front.statistics, "stopped": "stop", "gap": 0.1}
    return replace(
        decision,
        result=Result(decision.table, make_front(front.problem, decision.result.space.chosen, margins, **details)),
    )


def weighted(decision, *weights):
    return Session.of(decision).ranked(Ranking("weights", weights, (None,) * len(weights))).decision


def lines(blocks):
    """Each text, figure and table row as a line, with " | " between cells."""
    found = []
    for block in blocks:
        if isinstance(block, Text):
            found.append(block.text)
        elif isinstance(block, Figures):
            found += [f"{caption} | {text_of(value)}" for value, caption in block.figures]
        elif isinstance(block, TableBlock):
            found += [" | ".join(filter(None, map(text_of, row))) for row in (block.header, *block.rows)]
    return found
