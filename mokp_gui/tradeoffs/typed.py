"""Totals as they stand in a text field."""

from decimal import Decimal

from solver.project.cells import Mark, any_reading, write_cell
from solver.units import Unit


def as_number(text: str, unit: Unit) -> str:
    """Without the unit that the window shows, except that a percentage gets its sign: there 32 means 32%."""
    bare = text.strip().removeprefix(unit.prefix).removesuffix(unit.suffix).strip()
    return f"{bare}%" if bare and unit.percent else bare or text


def read_total(text: str, unit: Unit, mark: Mark) -> Decimal | None:
    return any_reading(as_number(text, unit), mark)


def typed_total(value: Decimal | None, unit: Unit, mark: Mark) -> str:
    if value is None:
        return ""
    return f"{write_cell(value * 100, mark)}%" if unit.percent else write_cell(value, mark)
