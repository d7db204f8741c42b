"""The flags for funds, start years and levels."""

import argparse
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from solver.errors import InputError
from solver.importing.funds import check_conditions, read_funds
from solver.importing.reader import naming
from solver.table import edits
from solver.table.rules import Levels, Pin
from solver.table.rules.financing import read_levels
from solver.table.table import Table
from solver.text.amounts import read_share
from solver.text.decimals import plain
from solver.text.names import find
from solver.text.numbers import is_number


def add_to(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("funds, start years and levels").add_argument
    add(
        "--funds", type=Path, metavar="FILE", help="a table of Fund, Amount, and columns that say what each may pay for"
    )
    add("--years", nargs="+", metavar="COL", help="the yearly costs, in order; their sum is the cost")
    add("--delay", metavar="N|COL", help="a project may start up to so many years late")
    add("--inflation", metavar="N%", help="what each year of delay adds to the yearly costs")
    add("--delay-loss", metavar="N%", help="what each year of delay takes off the criteria where more is better")
    add("--levels", metavar="A%,B%", help="a project may also be funded at these shares")
    add("--divisible", metavar="COL", help="only the projects with a yes here may")
    meaning = "if ITEM is funded, it is so: fund=NAME, delay=N or level=N%%; repeatable"
    add("--pin", nargs=2, action="append", default=[], metavar=("ITEM", "WHAT"), help=meaning)


def with_years(table: Table, options: argparse.Namespace) -> Table:
    """Before the roles, since their sum may be the cost."""
    if options.years:
        columns = [table.find_column(name) for name in options.years]
        if len(set(columns)) < len(columns):
            raise InputError("--years names a column twice. Name each year once, in order.")
        table = edits.with_years(table, columns, as_cost=options.cost is None)
    given = {"--delay": options.delay, "--inflation": options.inflation, "--delay-loss": options.delay_loss}
    years = table.years
    for flag, text in ((flag, text) for flag, text in given.items() if text is not None):
        if years is None:
            raise InputError(f"{flag} needs the yearly costs. Name their columns with --years.")
        with naming(flag):
            if flag == "--inflation":
                years = replace(years, inflation=plain(read_share(text)))
            elif flag == "--delay-loss":
                years = replace(years, loss=plain(read_share(text)))
            elif is_number(text):
                years = replace(years, delay=_whole_years(text), delay_column=None)
            else:
                years = replace(years, delay=0, delay_column=table.find_column(text))
    return table if years is None or years == table.years else edits.replace_like(table, years)


def with_funds_and_levels(table: Table, options: argparse.Namespace) -> Table:
    if options.funds is not None:
        funds = read_funds(options.funds, table, options.decimal)
        with naming(options.funds):
            check_conditions(funds, table)
        table = replace(edits.with_funds(table, funds), budget="")
    levels = table.levels
    if options.levels is not None:
        with naming("--levels"):
            levels = replace(levels or Levels(()), shares=read_levels(options.levels, "point"))
    if options.divisible is not None:
        if levels is None:
            raise InputError("--divisible says which projects may be funded in part. Give the shares with --levels.")
        levels = replace(levels, column=table.find_column(options.divisible))
    return table if levels is None or levels == table.levels else edits.replace_like(table, levels)


def with_pins(table: Table, options: argparse.Namespace) -> Table:
    for item, what in options.pin:
        with naming("--pin"):
            row, (kind, _, text) = table.find_row(item), what.partition("=")
            pin = next((rule for rule in table.active_rules if isinstance(rule, Pin) and rule.row == row), Pin(row))
            if kind == "fund" and table.funds is not None:
                names = [fund.name for fund in table.funds.funds]
                pin = replace(pin, fund=names[find(text, names, "fund")])
            elif kind == "delay" and table.years is not None:
                pin = replace(pin, delay=_whole_years(text))
            elif kind == "level" and table.levels is not None:
                pin = replace(pin, share=plain(read_share(text)))
            else:
                raise InputError(
                    f'write "{what}" as fund=NAME, delay=N or level=N%, with --funds, --years or --levels.'
                )
            if not any(pin.allows(table.ways.way[each]) for each in table.ways.items(table.item_at[row])):
                raise InputError(f'{table.label(row)} cannot have "{what}". Pin it to a way that it may be funded in.')
            table = edits.with_pin(table, pin)
    return table


def _whole_years(text: str) -> int:
    if not text.strip().isdecimal() or len(text) > 4:
        raise InputError(f'"{text}" must be a whole number of years, 0 or more.')
    return int(Decimal(text))
