"""Cells and documents as text: aligned, delimited, or JSON."""

import csv
import io
import json
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from solver.exporting.blocks import Amount, Cell, printable, text_of
from solver.importing.formats.delimited import guard
from solver.text.decimals import plain


def aligned(rows: Sequence[Sequence[Cell]]) -> str:
    """Columns under a header, with numbers to the right. Control characters cannot reach a terminal."""
    texts = [[printable(text_of(cell)) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    left = [isinstance(cell, str) and cell != "" for cell in rows[:2][-1]]
    left[-1] = left[-1] or all(isinstance(row[-1], str) for row in rows)
    lines = (
        "  ".join(
            text.ljust(w) if is_left else text.rjust(w) for text, w, is_left in zip(row, widths, left, strict=True)
        )
        for row in texts
    )
    return "".join(f"{line.rstrip()}\n" for line in lines)


def delimited(rows: Iterable[Sequence[Cell]], delimiter: str = ",", point: str = ".") -> str:
    """Numbers are plain, without their units."""

    def written(cell: Cell) -> str:
        number = cell.value if isinstance(cell, Amount) else cell
        return plain(Decimal(number)).replace(".", point) if isinstance(number, Decimal | int) else guard(text_of(cell))

    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter, lineterminator="\n").writerows(map(written, row) for row in rows)
    return buffer.getvalue()


class Encoded(str):
    """Text that is JSON already."""


def json_text(document: dict[str, Any]) -> str:
    """A key a line, with decimals written exactly."""
    lines = (f"  {encoded(key)}: {encoded(value, key == 'portfolios')}" for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def encoded(value: Any, on_lines: bool = False) -> str:
    """The standard encoder cannot write a decimal exactly."""
    if isinstance(value, Encoded):
        return value
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, dict):
        return "{" + ", ".join(f"{encoded(key)}: {encoded(part)}" for key, part in value.items()) + "}"
    if isinstance(value, list | tuple) and any(type(part) not in (str, int) for part in value):
        parts = map(encoded, value)
        return "[\n    " + ",\n    ".join(parts) + "\n  ]" if on_lines else "[" + ", ".join(parts) + "]"
    return json.dumps(value, ensure_ascii=False)
