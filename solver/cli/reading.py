"""The flags that say how to read a file, and the reading."""

import argparse
import re
from collections.abc import Callable
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import Any

from solver.cli import common, modelling
from solver.importing import reader
from solver.importing.columns.doubts import group_warnings
from solver.importing.columns.proposals import proposals_for
from solver.importing.formats.sources import SUFFIXES
from solver.importing.notices import Notice
from solver.problem import Problem
from solver.session.decision import Decision
from solver.table.origin import Join
from solver.text.numbers import MARKS


def add_to(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(criteria=[])
    # Lets a value start with a minus sign, as in --goals -5,20.
    parser._negative_number_matcher = re.compile(r"-\.?\d")  # noqa: SLF001
    parser.add_argument("file", type=Path, metavar="FILE", help=" ".join(SUFFIXES))

    add = parser.add_argument_group("reading (what is not given is guessed, and the guess printed)").add_argument
    add("--sheet", metavar="NAME")
    add("--header-row", type=common.whole, metavar="N", help="counted from 1; 0 for no header")
    add("--header-rows", type=common.positive_whole, metavar="N", help="how many rows the header takes")
    add("--name", metavar="COL", help="the projects' names")
    add("--id", metavar="COL", help="what identifies a project, in rules and across reloads")
    add("--cost", metavar="COL")
    for sense, better in (("max", "more"), ("min", "less")):
        pair: dict[str, Any] = {"dest": "criteria", "action": "append", "type": lambda name, sense=sense: (name, sense)}
        add(f"--{sense}", metavar="COL", help=f"a criterion where {better} is better; repeatable", **pair)
    add("--blank", choices=("zero", "skip"), help="take a missing number as 0, or skip its project")
    add("--hidden", choices=("keep", "skip"), help="rows that the sheet hides, filters out or strikes out")
    for flag, meaning in (("--keep-row", "a project"), ("--skip-row", "no project")):
        add(
            flag,
            action="append",
            default=[],
            type=common.positive_whole,
            metavar="N",
            help=f"it is {meaning}; repeatable",
        )
    add("--decimal", choices=MARKS, help="the file's decimal mark")
    add("--encoding", metavar="NAME")
    add("--votes-by", metavar="FIELD", help="Pabulib: a criterion for each sex, age, category or other field")
    add("--data", type=Path, metavar="FILE", help="with a .mokp file: reload its table from this file first")

    add = parser.add_argument_group("shaping the table, in this order").add_argument
    add("--sheets", nargs="+", action="extend", default=[], metavar="NAME", help="stack these by their headers")
    add("--fill-down", action="append", default=[], metavar="COL", help="a blank takes the value above it")
    for flag, meaning in (
        ("--join", "add a second table's columns"),
        ("--join-once", "the same, where rows that share a key are one project"),
    ):
        add(flag, nargs=2, action="append", default=[], metavar=("FILE", "KEY"), help=meaning)
    add(
        "--where", action="append", default=[], metavar='"COL=VALUE"', help="keep these rows; also != < <= > >= and A|B"
    )


def _rule_columns(options: argparse.Namespace) -> list[str]:
    """The columns that flags put to another use than as the cost or a criterion."""
    named = [group for group, _ in (*options.limit_per, *options.budgets_per)]
    named += (*options.at_most_one_per, *options.exactly_one_per, *options.together_per, *options.split)
    named += (*options.include_from, *options.exclude_from, *options.requires_from)
    named += (
        getattr(options, flag, None) for flag in ("current", "choice", "divisible", "ranked_by", "ranked_by_lowest")
    )
    named += getattr(options, "years", None) or ()
    if not (delay := str(getattr(options, "delay", None) or 0)).strip().isdecimal():
        named.append(delay)
    return [name for name in named if name is not None]


def _joins(options: argparse.Namespace) -> list[Join]:
    given = ((options.join, False), (options.join_once, True))
    return [Join(str(Path(path).absolute()), key, once=once) for pairs, once in given for path, key in pairs]


def read(options: argparse.Namespace, pick: Callable[[Decision], Decision]) -> tuple[Decision, Problem]:
    notices: list[Notice] = []
    try:
        with reader.naming(options.file), reader.uncollected():
            flags: dict[str, Any] = vars(options) | {"rule_columns": _rule_columns(options), "joins": _joins(options)}
            given = reader.Options(**{field.name: flags[field.name] for field in fields(reader.Options)})
            reading = reader.read_decision(
                options.file, given, notices, partial(modelling.with_columns, options=options), pick
            )
            table = modelling.with_limits(reading.table, options)
            # Before the groups' budgets are read, which fails for a group that is misread.
            notices += group_warnings(table, [table.find_column(group) for group, _ in options.budgets_per])
            table = modelling.with_item_rules(reader.without_blanks(table, options.blank, notices), options)
            if options.rating or options.combine:
                reader.check_made_columns(table)
            notices += (proposal.notice for proposal in proposals_for(table, list(reading.profiles)))
            problem = reader.checked_problem(table, notices if reading.is_table else [])
            return reading.decision.with_table(table), problem
    finally:
        for notice in dict.fromkeys(notices):
            common.say(str(notice))
