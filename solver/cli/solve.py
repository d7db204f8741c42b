"""`mokp solve`."""

import argparse
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

from solver.choice import ranking
from solver.cli import common
from solver.decimals import plain
from solver.errors import InputError
from solver.exporting import writer
from solver.exporting.export import Export, percent
from solver.front import Progress
from solver.importing import reader
from solver.problem import Problem
from solver.project import edits
from solver.project.cells import MARKS, any_reading, is_ambiguous, write_cell
from solver.project.decision import Result
from solver.project.table import Project, RuleKind, RuleSpec
from solver.solving import METHODS, solve

_EXIT = {"complete": 0, "partial": common.STOPPED, "infeasible": common.INFEASIBLE}
_ITEM_RULES: dict[RuleKind, tuple[int | str, Any, str]] = {
    "include": (1, "ITEM", "in every portfolio"),
    "exclude": (1, "ITEM", "in no portfolio"),
    "requires": (2, ("ITEM", "OTHER"), "ITEM only with OTHER"),
    "at_most_one": ("+", "ITEM", "no two of these"),
    "together": ("+", "ITEM", "all of these or none"),
}


def add_to(commands: Any) -> None:
    parser = commands.add_parser("solve", help="compute the front of a file", allow_abbrev=False)
    parser.set_defaults(run=run, criteria=[])
    # Lets a value start with a minus sign, as in --goals -5,20.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    parser.add_argument("file", type=Path, metavar="FILE", help=" ".join(reader.SUFFIXES))

    add = parser.add_argument_group("reading (what is not given is guessed, and the guess printed)").add_argument
    add("--sheet", metavar="NAME")
    add("--header-row", type=common.whole, metavar="N", help="counted from 1; 0 for no header")
    add("--name", metavar="COL", help="the projects' names")
    add("--cost", metavar="COL")
    add("--budget", metavar="N")
    for sense, better in (("max", "more"), ("min", "less")):
        pair = {"dest": "criteria", "action": "append", "type": lambda name, sense=sense: (name, sense)}
        add(f"--{sense}", metavar="COL", help=f"a criterion where {better} is better; repeatable", **pair)
    add("--blank", choices=("zero", "skip"), help="take a missing number as 0, or skip its project")
    add("--decimal", choices=MARKS, help="the file's decimal mark")
    add("--encoding", metavar="NAME")
    add("--votes-by", metavar="FIELD", help="Pabulib: a criterion for each sex, age, category or other field")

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

    solving = parser.add_argument_group("solving")
    solving.add_argument("--method", choices=METHODS, default="bounded")
    common.add_limits(solving)

    choosing = parser.add_argument_group("choosing")
    add = choosing.add_mutually_exclusive_group().add_argument
    add("--weights", metavar="A,B,...", help="best first, by weights on range-normalised criteria")
    add("--goals", metavar="A,B,...", help="best first, by closeness to these totals")
    choosing.add_argument("--top", type=common.positive_whole, metavar="N", help="write only the first N")
    choosing.add_argument("--current", metavar="COL", help="compare with the plan in this yes/no column")

    add = parser.add_argument_group("writing").add_argument
    add("--format", choices=writer.FORMATS, help="default: by the extension of FILE, or table")
    add("-o", "--output", type=Path, metavar="FILE")


def run(options: argparse.Namespace) -> int:
    kind = _output_format(options)
    with reader.naming(options.file):
        project, problem = _read(options)
    preference = _preference(options, problem)
    with common.stop_on_interrupt() as stop, _progress_bar() as progress:
        front = solve(problem, method=options.method, progress=progress, stop=stop, **common.limits_of(options))

    result = Result(project, front)
    order = np.arange(len(front))
    if preference and len(front):
        order = (ranking.by_goals if options.weights is None else ranking.by_weights)(result.space, preference)
    listed = front._chosen[order[: options.top]]
    export = Export(result, listed, listed[0] if len(listed) else None, with_current=options.current is not None)
    if options.output is None:
        common.show(writer.TEXT_FORMATS[kind](export))
    else:
        writer.write_export(export, options.output, kind)
    if kind != "table" or options.output is not None or not sys.stdout.isatty():
        for caveat in export.caveats:
            common.say(caveat)
    return _EXIT[front.status]


def _output_format(options: argparse.Namespace) -> str:
    path = options.output
    common.check_output(path)
    if path is not None and path.exists() and options.file.exists() and path.samefile(options.file):
        raise InputError(f"{path} is the file being read. Write the result to another.")
    kind = options.format or ("table" if path is None else writer.format_of(path))
    if kind is None:
        raise InputError(f"{path}: end the name in .json, .csv, .xlsx, .knp or .txt, or give --format.")
    if kind == "xlsx" and path is None:
        raise InputError("A workbook needs a file. Add -o FILE.xlsx.")
    return str(kind)


def _read(options: argparse.Namespace) -> tuple[Project, Problem]:
    notices: list[str] = []
    try:
        reading = reader.Options(**{field.name: getattr(options, field.name) for field in fields(reader.Options)})
        project = reader.read_project(options.file, reading, notices)
        if options.budget is not None:
            project = replace(project, budget=write_cell(_number(options.budget, "--budget", project), project.decimal))
        project = edits.add_rules(project, [_limit(text, project) for text in options.limit])
        project = reader.without_blanks(project, options.blank, notices)
        project = edits.add_rules(project, list(_item_rules(options, project)))
        if options.current is not None:
            project = edits.current_from_column(project, project.find_column(options.current))
        return project, reader.checked_problem(project)
    finally:
        for notice in notices:
            common.say(notice)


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


def _preference(options: argparse.Namespace, problem: Problem) -> list[float]:
    kind = "goals" if options.weights is None else "weights"
    text = getattr(options, kind)
    if text is None:
        return []
    try:
        numbers = [float(part) for part in text.split(",")]
    except ValueError:
        raise InputError(f'--{kind}: write "{text}" as numbers between commas, such as 2,1,0.5.') from None
    ranking.check_numbers(kind, numbers, len(problem.criteria))
    return numbers


@contextmanager
def _progress_bar() -> Iterator[Callable[[Progress], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    layout = "{desc} {bar} {elapsed}{postfix}"
    with tqdm(total=1, desc="Preparing (the first run compiles)", bar_format=layout, leave=False, miniters=0) as bar:

        def advance(progress: Progress) -> None:
            bar.total = progress.layers
            bar.set_description_str(f"Pass {progress.pass_number}, layer {progress.layer} of {progress.layers}", False)
            gap = "" if progress.gap is None else f", gap {percent(progress.gap)}"
            bar.set_postfix_str(f"{progress.labels:,} labels{gap}", False)
            bar.n = progress.layer
            bar.update(0)

        yield advance
