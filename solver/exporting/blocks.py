"""Content without a format. The report sets these blocks on pages, and the workbook in sheets."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from solver.exporting import colours
from solver.text.decimals import EXACT, readable
from solver.text.units import Unit

# Control characters, halves of surrogate pairs, and what else XML may not hold.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_TICK = 0.018  # of a bar's length


@dataclass(frozen=True)
class Amount:
    """An exact number, with the unit and the decimal places to show it in."""

    value: Decimal
    unit: Unit
    places: int | None = None  # None shows every digit
    grouped: bool = True  # False for a year or an id, which has no thousands separators
    signed: bool = False  # a difference, which shows a plus too


@dataclass(frozen=True)
class Bar:
    """Lengths from 0 to 1, which picture the numbers beside it."""

    share: float
    asked: float | None = None  # a pale bar behind it. Without one, the whole length is a grey track
    limit: float | None = None  # a tick
    broken: bool = False

    @property
    def spans(self) -> list[tuple[float, float, str]]:
        """The start, end and colour of each part, in the order to paint them."""
        parts = [(0.0, 1.0, colours.LINE) if self.asked is None else (0.0, self.asked, colours.PALE)]
        parts.append((0.0, self.share, colours.ERROR if self.broken else colours.PRIMARY))
        if self.limit is not None:
            start = min(max(self.limit - _TICK / 2, 0), 1 - _TICK)
            parts.append((start, start + _TICK, colours.ACCENT))
        return [(start, min(max(end, 0), 1), colour) for start, end, colour in parts]


Cell = str | Decimal | int | Amount | Bar


@dataclass(frozen=True)
class Text:
    text: str
    look: Literal["title", "section", "heading", "body", "item", "quote", "warning", "small", "index"] = "body"
    leads_in: bool = False  # it stays on one page with what follows


@dataclass(frozen=True)
class Figures:
    """A few headline numbers, each with its caption."""

    figures: Sequence[tuple[Cell, str]]


@dataclass(frozen=True)
class TableBlock:
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    keys: int = 1  # how many of the first columns name the row
    totals: int = 0  # how many of the last rows sum up the others
    highlight: int | None = None  # a column
    shaded: range = range(0)  # columns whose cells are coloured unless blank, as the years of a timeline are
    of_projects: bool = False  # a reader may want to search and sort it

    def is_shaded(self, column: int, cell: Cell) -> bool:
        return column in self.shaded and cell != ""

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], Decimal | int | Amount) for row in self.rows)


@dataclass(frozen=True)
class ChartAxis:
    name: str
    unit: Unit


@dataclass(frozen=True)
class Series:
    name: str
    look: Literal["proposal", "mark", "line", "mass"]
    points: Sequence[Sequence[float]]


@dataclass(frozen=True)
class Chart:
    description: str  # for those who cannot see it
    across: ChartAxis
    up: ChartAxis
    series: Sequence[Series]  # the first lies on top


Block = Text | Figures | TableBlock | Chart


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    appendix: bool = False


@dataclass(frozen=True)
class Report:
    """All that the PDF and the HTML file say."""

    title: str
    footer: str
    sections: Sequence[Section]  # the first is page one, and the appendices come last


def text_of(cell: Cell) -> str:
    """A cell to read. A bar has no words."""
    if isinstance(cell, Amount):
        text = cell.unit.show(cell.value, cell.places)
        if cell.signed:
            text = f"+{text}" if cell.value > 0 else text.replace("-", "−", 1)
        return text if cell.grouped else text.replace(",", "")
    if isinstance(cell, Bar):
        return ""
    return cell if isinstance(cell, str) else readable(Decimal(cell))


def places_of(values: Sequence[Decimal], unit: Unit) -> int:
    """The decimals that these numbers have, but beyond two only as many as give the largest five digits."""
    shift = 2 if unit.percent else 0
    exponents = [int(value.normalize(EXACT).as_tuple().exponent) for value in set(values) if value]
    magnitude = max((value.adjusted() for value in values if value), default=0) + shift
    places = min(max(0, -min(exponents, default=0) - shift), max(2, 4 - magnitude))
    return 2 if places == 1 and unit.prefix else places


def shown_places(values: Sequence[Decimal], unit: Unit) -> int:
    """For totals that people compare: three digits, and one more if that tells them apart."""
    most, shift = places_of(values, unit), 2 * unit.percent
    least = min(most, max(0, 2 - shift - max((value.adjusted() for value in values if value), default=0)))
    telling = (
        n for n in range(least, min(most, least + 1) + 1) if len({unit.show(v, n) for v in values}) == len(set(values))
    )
    places = next(telling, least)
    return 2 if places == 1 and unit.prefix else places


def printable(text: str) -> str:
    """One line that cannot steer a terminal or spoil an XML file."""
    return _UNPRINTABLE.sub(" ", text)
