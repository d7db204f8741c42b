"""The flags that add the budget and the rules to a table."""

import argparse
import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from solver.cli import common
from solver.decimals import plain
from solver.errors import InputError
from solver.names import fold
from solver.project import edits
from solver.project.cells import any_reading, is_ambiguous, write_cell
from solver.project.columns import Rating
from solver.project.sums import read_terms
from solver.project.table import Project, RuleKind, RuleSpec

_ITEM_RULES: dict[RuleKind, tuple[int | str, Any, str]] = {
    "include": (1, "ITEM", "in every portfolio"),
    "exclude": (1, "ITEM", "in no portfolio"),
    "requires": (2, ("ITEM", "OTHER"), "ITEM only with OTHER"),
    "at_most_one": ("+", "ITEM", "no two of these"),
    "together": ("+", "ITEM", "all of these or none"),
}


def add_to(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--budget", metavar="N")
    parser.add_argument("--current", metavar="COL", help="compare with the plan in this yes/no column")
    add = parser.add_argument_group("columns (all repeatable)").add_argument
    add("--rating", action="append", default=[], metavar="'COL:High=3,Low=1'", help="numbers for words")
    add("--combine", action="append", default=[], metavar="'NAME=[COL]+0.5*[COL]'", help="a weighted sum of columns")
    add = parser.add_argument_group("rules (all repeatable)").add_argument
    add("--limit", action="append", default=[], metavar="'COL<=N'", help="or 'COL>=N': a bound on a total")
    for flag in ("--min-items", "--max-items"):
        add(flag, action="append", default=[], type=common.whole, metavar="N")
    for kind, (count, metavar, meaning) in _ITEM_RULES.items():
        add(
            f"--{kind.replace('_', '-')}",
            action="append",
            default=[],
            nargs=count,
            metavar=metavar,
            help=meaning,
        )


def with_columns(project: Project, options: argparse.Namespace) -> Project:
    """Ratings and combined columns, which come before the roles since they may take one."""
    for text in options.rating:
        project = edits.set_kind(project, *_rating(text, project))
    for text in options.combine:
        name, equals, formula = text.partition("=")
        if not equals:
            raise InputError(f"--combine: write \"{text}\" as 'NAME=0.5*[COL]+[COL]-[COL]', in quotes.")
        project = edits.add_combined(project, name, read_terms(project, formula))
    return project


def _rating(text: str, project: Project) -> tuple[int, Rating]:
    # A column's name may hold a colon too, so the longest name that fits is taken.
    colons = [at for at, letter in enumerate(text) if letter == ":"]
    known = {fold(column.name) for column in project.columns}
    split = max((at for at in colons if fold(text[:at]) in known), default=min(colons, default=0))
    pairs = [part.rpartition("=") for part in text[split + 1 :].split(",")]
    if not split or not all(word.strip() for word, _, _ in pairs):
        raise InputError(f"--rating: write \"{text}\" as 'COL:High=3,Medium=2,Low=1', in quotes.")
    scale = tuple((word.strip(), plain(_number(number, "--rating", project))) for word, _, number in pairs)
    if len({fold(word) for word, _ in scale}) < len(scale):
        raise InputError(f'--rating: "{text}" gives a word twice. Give each once.')
    return project.find_column(text[:split]), Rating(scale)


def with_limits(project: Project, options: argparse.Namespace) -> Project:
    if options.budget is not None:
        project = replace(project, budget=write_cell(_number(options.budget, "--budget", project), project.decimal))
    return edits.add_rules(project, [_limit(text, project) for text in options.limit])


def with_item_rules(project: Project, options: argparse.Namespace) -> Project:
    project = edits.add_rules(project, list(_item_rules(options, project)))
    if options.current is not None:
        project = edits.current_from_column(project, project.find_column(options.current))
    return project


def _number(text: str, flag: str, project: Project) -> Decimal:
    number = None if flag == "--budget" and "%" in text else any_reading(text)
    if number is None:
        raise InputError(f'{flag}: "{text}" is not an amount. Write it like 1250000 or 12.5.')
    if project.decimal == "comma" and is_ambiguous(text):
        point, comma = plain(number), plain(any_reading(text, "comma") or number)
        whole, fraction = sorted((point, comma), key=lambda reading: -abs(Decimal(reading)))
        raise InputError(f'{flag}: "{text}" can be read two ways. Write {whole} or {Decimal(fraction):.4f}.')
    return number


def _limit(text: str, project: Project) -> RuleSpec:
    parts = re.fullmatch(r"(.+)(<=|>=|≤|≥)(.+)", text, re.DOTALL)
    if parts is None:
        raise InputError(f"--limit: write \"{text}\" as 'COL<=N' or 'COL>=N', in quotes.")
    rule = RuleSpec("limit", column=project.find_column(parts[1]))
    bound = plain(_number(parts[3], "--limit", project))
    return replace(rule, at_most=bound) if parts[2] in ("<=", "≤") else replace(rule, at_least=bound)


def _item_rules(options: argparse.Namespace, project: Project) -> Iterator[RuleSpec]:
    yield from (RuleSpec("count", at_least=str(count)) for count in options.min_items)
    yield from (RuleSpec("count", at_most=str(count)) for count in options.max_items)
    for kind in _ITEM_RULES:
        for items in getattr(options, kind):
            yield RuleSpec(kind, tuple(map(project.find_row, items)))
