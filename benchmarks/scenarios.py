"""A project file with ten scenarios of 2,000 made-up projects: saving, opening, editing and ticking.

Each scenario has a front of its own from a short search. Opening is timed in a new process, with nothing remembered.
"""

import argparse
import multiprocessing
import statistics
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from threading import Event
from typing import TypeVar

import numpy as np
from common import THREADS, header, row

from solver.choice.ranking import Ranking
from solver.session import scenarios, shortlist, solving
from solver.session.decision import Decision
from solver.session.session import Session
from solver.storage.project_file import load_decision
from solver.storage.saving import save_decision
from solver.table import edits, rules
from solver.table.building import build_problem
from solver.table.columns import Column
from solver.table.funding import Tick
from solver.table.summaries import limit_uses
from solver.table.table import CriterionSpec, Row, Table

T = TypeVar("T")
PROJECTS, SCENARIOS = 2000, 10
HEADERS = ("Project", "District", "Cost", "Jobs", "Safety", "Access", "Y1", "Y2", "Y3", "Y4")
NAME, DISTRICT, COST, JOBS, SAFETY, ACCESS, *YEARS = range(len(HEADERS))


def made_table(financed: bool) -> Table:
    """A `financed` one has a fund for all and one for each district, yearly caps, and delays of up to two years."""
    random, rows, asked = np.random.default_rng(1), [], 0
    for at in range(PROJECTS):
        size = random.lognormal(0, 1)
        yearly = np.roll([*np.rint(1e5 * size * random.dirichlet([2, 2])).astype(int) + 1, 0, 0], random.integers(2))
        scores = np.rint(100 * np.sqrt(size) * random.lognormal(0, 0.7, 3)).astype(int)
        rows.append(Row(at, (f"Project {at + 1}", f"District {at % 5}", *map(str, [yearly.sum(), *scores, *yearly]))))
        asked += int(yearly.sum())
    criteria = tuple(CriterionSpec(column, "max") for column in (JOBS, SAFETY, ACCESS))
    columns = tuple(Column(at, name) for at, name in enumerate(HEADERS))
    table = Table(columns, tuple(rows), NAME, COST, criteria, str(asked * 3 // 10))
    if not financed:
        return table
    funds = [rules.Fund(f"Fund {n}", str(asked // 25), (), ((DISTRICT, f"District {n}"),)) for n in range(5)]
    table = edits.add_rules(table, [rules.Years(tuple(YEARS), 2, None, "0.03", "0.05")])
    table = edits.add_rules(table, [rules.TotalLimit(column=year, at_most=str(asked // 11)) for year in YEARS])
    return edits.with_funds(edits.with_years(table, YEARS), [*funds, rules.Fund("Bonds", str(asked // 8))])


def solved(session: Session, seconds: float) -> Session:
    table, settings = session.decision.table, solving.Settings(time_limit=seconds, threads=THREADS)
    session = session.solved(solving.search(table, build_problem(table), settings, Event(), None))
    if not len(session.decision.result.front):
        return solved(session, 2 * seconds)
    session = session.ranked(Ranking("weights", (50, 30, 20)))
    return session.shortlisted("choosing", shortlist.with_marked(session.decision))


def with_scenarios(session: Session, seconds: float) -> Session:
    """Each has 2% less money than the one before."""
    for number in range(1, SCENARIOS):
        session = session.restructured("duplicating", scenarios.duplicated(session.decision, f"Cut {number}"))
        table = session.decision.table
        session = solved(
            session.edited("the budget", replace(table, budget=str(int(table.budget) * 49 // 50))), seconds
        )
    return session.showing(0)


def seconds_of(work: Callable[[], T]) -> tuple[float, T]:
    """Of processor time."""
    started = time.process_time()
    outcome = work()
    return time.process_time() - started, outcome


def edited(session: Session, number: int) -> Session:
    return session.edited("typing", edits.set_cells(session.decision.table, {(number, JOBS): str(number + 1)}))


def ticked(session: Session, project: int) -> Session:
    """With all that the Decision page then shows."""
    tick = Tick(project, project not in session.decision.choice.funding)
    session = session.shortlisted("ticking", shortlist.ticking(session.decision, tick))
    choice = session.decision.choice
    _ = choice.warning, choice.result.totals_of(choice.chosen), limit_uses(choice.result.table, choice.chosen)
    return session


def in_a_new_process(path: Path) -> list[float]:
    opening, opened = seconds_of(lambda: Session.of(load_decision(path.read_bytes())[0]))
    figures = [opening]
    for step in (edited, ticked):
        session, times = opened, []
        for number in range(10):
            seconds, session = seconds_of(lambda: step(session, number))  # noqa: B023 - called at once
            times.append(1000 * seconds)
        figures += [times[0], statistics.median(times[1:])]
    return [*figures, 1000 * seconds_of(lambda: opened.showing(len(opened.decision.others)))[0]]


def measure(title: str, decision: Decision, path: Path) -> None:
    saving, notices = seconds_of(lambda: save_decision(path, decision))
    assert not notices, notices
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        figures = process.submit(in_a_new_process, path).result()
    plans = sum(len(each.result.front) for each in decision.scenarios)
    row([title, len(decision.scenarios), plans, path.stat().st_size / 1e6, saving, *figures])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=3, help="for each search")
    parser.add_argument("--keep", type=Path, help="a folder to leave the files in")
    options = parser.parse_args()
    times = ("Save, s", "Open, s", "First edit, ms", "Edit, ms", "First tick, ms", "Tick, ms", "Switch, ms")
    header("Table", "Scenarios", "Plans", "MB", *times)
    with tempfile.TemporaryDirectory() as temporary:
        folder = options.keep or Path(temporary)
        for title, financed in (("Plain", False), ("Funds and delays", True)):
            one = solved(Session.of(Decision(made_table(financed))), options.seconds)
            measure(title, one.decision, folder / f"{title} 1.mokp")
            measure(title, with_scenarios(one, options.seconds).decision, folder / f"{title} 10.mokp")


if __name__ == "__main__":
    main()
