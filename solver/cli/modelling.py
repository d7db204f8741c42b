"""The flags that add columns, the budget and the rules to a table."""

import argparse
import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from solver.cli import common, financing
from solver.errors import InputError
from solver.importing.amounts import read_amounts
from solver.importing.reader import naming
from solver.questions.ranked_list import ranking_order
from solver.table import edits, rules
from solver.table.budget import with_budget
from solver.table.columns import ChangeCount, Kind, ProjectCount, Rating, YesNo
from solver.table.formulas import read_formula
from solver.table.rules.bounds import doubt_about, read_bound
from solver.table.suggestions import with_yes_and_no
from solver.table.summaries import financing_warnings, lock_warning
from solver.table.table import NO_BUDGET, RankedBy, Table
from solver.text.amounts import read_amount, read_change
from solver.text.decimals import plain
from solver.text.names import counted, fold, listing, spellings
from solver.text.numbers import Mark, write_cell

# Criteria that are made when they are asked for, unless a column has that name.
_MADE_CRITERIA: dict[str, Kind] = {"projects": ProjectCount(), "changes": ChangeCount()}


def add_to(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--budget", metavar="N", help="such as 9000000 or 9M; +10%% of the file's own; or none")
    parser.add_argument("--current", metavar="COL", help="compare with the plan in this yes/no column")

    parser.add_argument("--max-changes", type=common.whole, metavar="N", help="at most so many changes from that plan")
    baseline = parser.add_mutually_exclusive_group().add_argument
    baseline("--ranked-by", metavar="COL", help="compare with funding down this ranking, highest first")
    baseline("--ranked-by-lowest", metavar="COL", help="the same, lowest first")
    financing.add_to(parser)

    group = parser.add_argument_group("columns and rules (all repeatable)")

    def add(flag: str, metavar: str | tuple[str, str], meaning: str, count: int | str | None = None) -> None:
        nargs = len(metavar) if isinstance(metavar, tuple) else count
        group.add_argument(flag, action="append", default=[], metavar=metavar, nargs=nargs, help=meaning)

    add("--rating", '"COL:High=3,Low=1"', "numbers for words")
    add("--combine", '"NAME=[COL]+0.5*[COL]"', "a new column, from others and numbers with + - * / and ( )")
    add("--split", "COL", "a cell may list several groups, which share the project's amounts equally")
    add("--limit", '"COL<=N"', "or >=: a bound on a total; on the cost, N%% is a share of the budget")
    add("--limit-per", ("GROUP", '"COL<=N"'), 'the same for each value of GROUP; "projects<=N" counts them')
    add("--budgets-per", ("GROUP", "FILE"), "each group's own budget, from a table of group and amount")
    add("--average", '"COL<=N"', "or >=: a bound on the mean over the chosen projects")
    for flag in ("--min-items", "--max-items"):
        group.add_argument(flag, action="append", default=[], type=common.whole, metavar="N")
    add("--at-most-one-per", "COL", "rows that share a value are options of one project")
    add("--exactly-one-per", "COL", "the same, and one of them must be chosen")
    add("--together-per", "COL", "rows that share a value are funded all or none")
    add("--include-from", "COL", "lock in the projects with a yes")
    add("--exclude-from", "COL", "lock out the projects with a yes")
    add("--requires-from", "COL", "each cell lists the ids or names that its project requires")
    add("--include", "ITEM", "in every plan")
    add("--exclude", "ITEM", "in no plan")
    add("--requires", ("ITEM", "OTHER"), "ITEM only with OTHER")
    add("--at-most-one", "ITEM", "no two of these", "+")
    add("--together", "ITEM", "all of these or none", "+")


def with_columns(table: Table, options: argparse.Namespace) -> Table:
    """Ratings and calculated columns, which come before the roles since they may take one."""
    for text in options.rating:
        table = edits.set_kind(table, *_rating(text, table))
    yearly_first = options.years and all(
        fold(name) in {fold(each.name) for each in table.columns} for name in options.years
    )
    table = financing.with_years(table, options) if yearly_first else table
    for text in options.combine:
        name, equals, formula = text.partition("=")
        if not equals:
            raise InputError(f'--combine: write "{text}" as "NAME=0.5*[COL]+[COL]-[COL]", in quotes.')
        table = edits.add_calculated(table, name, read_formula(table, formula))
    table = table if yearly_first else financing.with_years(table, options)
    for name, _ in options.criteria:
        if fold(name) in _MADE_CRITERIA and all(fold(column.name) != fold(name) for column in table.columns):
            table = edits.add_calculated(table, name, _MADE_CRITERIA[fold(name)])
    for name in options.split:
        table = edits.set_split(table, table.find_column(name))
    return table


def with_limits(table: Table, options: argparse.Namespace) -> Table:
    """The budget, and the rules that need numbers. Missing numbers are settled after these."""
    table = financing.with_funds_and_levels(table, options)
    limits = [_limit("--limit", text, table) for text in options.limit]
    limits += [_limit("--limit-per", text, table, table.find_column(group)) for group, text in options.limit_per]
    limits += [_limit("--average", text, table) for text in options.average]
    table = edits.add_rules(table, limits)
    if options.budget is not None:
        table = _budgeted(table, options.budget)
    for column in table.number_columns:
        before, table = table, with_yes_and_no(table, column)
        if table.column(column).kind == YesNo() != before.column(column).kind:
            common.say(f'Column "{table.column(column).name}": counted yes as 1, and no or a blank as 0.')
    return table


def with_item_rules(table: Table, options: argparse.Namespace) -> Table:
    """The rules that depend on which projects there are."""
    for group, path in options.budgets_per:
        budgets = _group_budgets(table, table.find_column(group), Path(path), options)
        if any(map(budgets.is_like, table.active_rules)):
            common.say(f"The budgets in {path} replace the earlier ones for each {group}.")
        table = edits.replace_like(table, budgets)
        if options.budget is None and table.group_budgets is not None:
            table = replace(table, budget="")
    table = edits.add_rules(table, list(_item_rules(options, table)))
    table = financing.with_pins(table, options)
    for warning in filter(None, [lock_warning(table), *financing_warnings(table)]):
        common.say(warning)
    return _with_baselines(table, options)


def _with_baselines(table: Table, options: argparse.Namespace) -> Table:
    if options.current is not None:
        table = edits.current_from_column(table, table.find_column(options.current))
    counted_from = any(isinstance(table.column(table.find_column(n)).kind, ChangeCount) for n, _ in options.criteria)
    if (counted_from or options.max_changes is not None) and options.current is None and not table.current:
        raise InputError("Changes are counted from the current plan. Name its yes/no column with --current.")
    if options.max_changes is not None:
        table = edits.replace_like(table, rules.MaxChanges(options.max_changes))
    if (name := options.ranked_by or options.ranked_by_lowest) is not None:
        table = replace(table, ranked_by=RankedBy(table.find_column(name), lowest_first=options.ranked_by is None))
        assert table.ranked_by is not None
        ranking_order(table, table.ranked_by)  # a word among the numbers is refused before the search
    return table


def mark_of(table: Table) -> Mark | None:
    """Beside a table with decimal commas, a typed 2.500 could be meant either way, and is refused."""
    return None if table.decimal == "comma" else "point"


def _number(text: str, flag: str, table: Table) -> Decimal:
    with naming(flag):
        return read_amount(text, mark=mark_of(table))


def _budgeted(table: Table, text: str) -> Table:
    if fold(text) == NO_BUDGET:
        return with_budget(table, None)
    unit = table.unit(table.cost_column)
    with naming("--budget"):
        if (changed := read_change(text, table.budget_amount, unit, mark_of(table))) is not None:
            return with_budget(table, changed)
        if "%" in text:
            raise InputError(f'"{text}" is not an amount. Write it like 1250000 or 9M, or as a change such as +10%.')
        return replace(table, budget=write_cell(read_amount(text, unit, mark_of(table)), table.decimal))


def _rating(text: str, table: Table) -> tuple[int, Rating]:
    # A column's name may hold a colon too, so the longest name that fits is taken.
    colons = [at for at, letter in enumerate(text) if letter == ":"]
    known = {fold(column.name) for column in table.columns}
    split = max((at for at in colons if fold(text[:at]) in known), default=min(colons, default=0))
    pairs = re.findall(r"(.*?)=([^,=]*)(?:,|$)", text[split + 1 :])
    whole = ",".join(map("=".join, pairs)) == text[split + 1 :].removesuffix(",")
    if not (split and pairs and whole and all(word.strip() for word, _ in pairs)):
        raise InputError(f'--rating: write "{text}" as "COL:High=3,Medium=2,Low=1", in quotes.')
    scale = tuple((word.strip(), plain(_number(number, "--rating", table))) for word, number in pairs)
    if len({fold(word) for word, _ in scale}) < len(scale):
        raise InputError(f'--rating: "{text}" gives a word twice. Give each once.')
    return table.find_column(text[:split]), Rating(scale)


def _limit(flag: str, text: str, table: Table, group: int | None = None) -> rules.TableRule:
    parts = re.fullmatch(r"(.+)(<=|>=|≤|≥)(.+)", text, re.DOTALL)
    if parts is None:
        raise InputError(f'{flag}: write "{text}" as "COL<=N" or "COL>=N", in quotes.')
    name, sign, amount = parts.groups()
    own = (fold(column.name) for column in table.columns if column.kind != ProjectCount())
    counting = group is not None and fold(name) == "projects" and "projects" not in own
    column = None if counting else table.find_column(name)
    with naming(flag):
        bound = read_bound(table, column, amount.strip() or "?", mark_of(table))
    if doubt := doubt_about(table, column, amount, None, in_field=False):
        common.say(f"{flag}: {doubt}")
    least, most = (None, bound) if sign in ("<=", "≤") else (bound, None)
    if column is not None:
        kind = rules.AverageLimit if flag == "--average" else rules.TotalLimit
        return kind(column=column, group=group, at_least=least, at_most=most)
    if not (bound or "").isdecimal():
        raise InputError(f"{flag}: a number of projects must be a whole number, 0 or more.")
    return rules.CountLimit(group=group, at_least=least, at_most=most)


def _group_budgets(table: Table, group: int, path: Path, options: argparse.Namespace) -> rules.GroupLimits:
    if table.cost_column is None:
        raise InputError("--budgets-per needs the projects' costs. Name their column with --cost.")
    amounts = read_amounts(path, table, table.cost_column, group, options.decimal, common.say)
    rule = rules.GroupLimits(column=table.cost_column, group=group, amounts=amounts)
    heading, groups = table.column(group).name, table.groups(group)
    if lacking := [f'"{name}"' for name in groups if fold(name) not in rule.amount_for]:
        raise InputError(f"{path} has no budget for {heading} {listing(lacking, most=5)}. Add a row for each.")
    known = spellings(table.all_groups(group))
    if unused := [f'"{amount.name}"' for amount in amounts if fold(amount.name) not in known]:
        common.say(f"{path} lists {listing(unused, most=5)}, which no project has as its {heading}.")
    if outside := len(table.active_rows) - len(set().union(*groups.values())):
        common.say(f"With a blank {heading}, {counted(outside, 'project')} will count towards no group's budget.")
    return rule


def _item_rules(options: argparse.Namespace, table: Table) -> Iterator[rules.TableRule]:
    row, column = table.find_row, table.find_column
    yield from (rules.CountLimit(at_least=str(count)) for count in options.min_items)
    yield from (rules.CountLimit(at_most=str(count)) for count in options.max_items)
    yield from (rules.Lock(row(item), inside=True) for item in options.include)
    yield from (rules.Lock(row(item), inside=False) for item in options.exclude)
    yield from (rules.Needs(*_different(table, "--requires", items)) for items in options.requires)
    yield from (rules.AtMostOneOf(_different(table, "--at-most-one", items)) for items in options.at_most_one)
    yield from (rules.AllOrNone(_different(table, "--together", items)) for items in options.together)
    yield from (rules.Options(column(name), exactly=False) for name in options.at_most_one_per)
    yield from (rules.Options(column(name), exactly=True) for name in options.exactly_one_per)
    yield from (rules.TogetherPer(column(name)) for name in options.together_per)
    yield from (rules.LocksFrom(column(name), inside=True) for name in options.include_from)
    yield from (rules.LocksFrom(column(name), inside=False) for name in options.exclude_from)
    yield from (rules.NeedsFrom(column(name)) for name in options.requires_from)


def _different(table: Table, flag: str, items: list[str]) -> tuple[int, ...]:
    rows = tuple(dict.fromkeys(map(table.find_row, items)))
    if len(rows) < 2:
        raise InputError(f"{flag} needs at least two different projects.")
    return rows
