"""The flags that say how to read a file, and the reading."""

import argparse
import re
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from solver.cli import common, modelling
from solver.importing import reader
from solver.problem import Problem
from solver.project.cells import MARKS
from solver.project.decision import Work


def add_to(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(criteria=[])
    # Lets a value start with a minus sign, as in --goals -5,20.
    parser._negative_number_matcher = re.compile(r"-\.?\d")  # noqa: SLF001
    parser.add_argument("file", type=Path, metavar="FILE", help=" ".join(reader.SUFFIXES))

    add = parser.add_argument_group("reading (what is not given is guessed, and the guess printed)").add_argument
    add("--sheet", metavar="NAME")
    add("--header-row", type=common.whole, metavar="N", help="counted from 1; 0 for no header")
    add("--name", metavar="COL", help="the projects' names")
    add("--cost", metavar="COL")
    for sense, better in (("max", "more"), ("min", "less")):
        pair: dict[str, Any] = {"dest": "criteria", "action": "append", "type": lambda name, sense=sense: (name, sense)}
        add(f"--{sense}", metavar="COL", help=f"a criterion where {better} is better; repeatable", **pair)
    add("--blank", choices=("zero", "skip"), help="take a missing number as 0, or skip its project")
    add("--decimal", choices=MARKS, help="the file's decimal mark")
    add("--encoding", metavar="NAME")
    add("--votes-by", metavar="FIELD", help="Pabulib: a criterion for each sex, age, category or other field")


def read(options: argparse.Namespace) -> tuple[Work, Problem]:
    notices: list[str] = []
    try:
        with reader.naming(options.file):
            given = {field.name: getattr(options, field.name) for field in fields(reader.Options)}
            work = reader.read_work(options.file, reader.Options(**given), notices)
            project = modelling.with_limits(work.project, options)
            project = modelling.with_item_rules(reader.without_blanks(project, options.blank, notices), options)
            return replace(work, project=project), reader.checked_problem(project)
    finally:
        for notice in notices:
            common.say(notice)
