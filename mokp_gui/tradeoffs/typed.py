"""Totals as they stand in a text field."""

from decimal import Decimal

from solver.text.amounts import read_amount
from solver.text.numbers import Mark, write_cell
from solver.text.units import Unit


def read_total(text: str, unit: Unit, mark: Mark) -> Decimal | None:
    """Among percentages, 32 means 32%."""
    return read_amount(f"{text.strip().removesuffix('%')}%" if unit.percent else text, unit, mark)


def typed_total(value: Decimal | None, unit: Unit, mark: Mark) -> str:
    if value is None:
        return ""
    return f"{write_cell(value * 100, mark)}%" if unit.percent else write_cell(value, mark)
