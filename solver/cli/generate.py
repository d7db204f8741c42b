"""`mokp generate`."""

import argparse
from pathlib import Path
from typing import Any

from solver.cli import common
from solver.errors import InputError
from solver.exporting.text_out import delimited
from solver.generating import random_problem
from solver.importing.formats.instances import write_instance
from solver.session.decision import Decision
from solver.storage.atomic import write_atomically
from solver.storage.project_file import dump_decision
from solver.table.table import table_of


def add_to(commands: Any) -> None:
    parser = commands.add_parser("generate", help="write a seeded random problem", allow_abbrev=False)
    parser.set_defaults(run=run)
    parser.add_argument("--items", type=common.positive_whole, required=True, metavar="N")
    parser.add_argument("--criteria", type=common.positive_whole, required=True, metavar="M")
    add_shape(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help=".knp, .in, .dat, .csv or .mokp")


def add_shape(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=common.whole, default=1, metavar="S", help="default: 1")
    parser.add_argument("--correlation", type=float, default=0.0, metavar="R", help="between criteria; default: 0")
    parser.add_argument("--budget-share", type=float, default=0.5, metavar="F", help="of all costs; default: 0.5")


def run(options: argparse.Namespace) -> int:
    problem = random_problem(options.items, options.criteria, options.seed, options.correlation, options.budget_share)
    if options.output is None:
        common.show(write_instance(problem, ".knp"))
        return 0
    suffix, table = options.output.suffix.lower(), table_of(problem)
    if suffix == ".mokp":
        content = dump_decision(Decision(table))
    elif suffix == ".csv":
        content = delimited([[column.name for column in table.columns], *(row.cells for row in table.rows)]).encode()
        common.say(f"A CSV file holds no budget. Solve it with --budget {table.budget}")
    elif suffix in (".knp", ".txt", ".in", ".dat", ""):
        content = write_instance(problem, suffix).encode()
    else:
        raise InputError(f"{options.output}: end the name in .knp, .in, .dat, .csv or .mokp.")
    write_atomically(options.output, content)
    return 0
