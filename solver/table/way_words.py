"""A project's fund, start and level, in words."""

from decimal import Decimal
from typing import TYPE_CHECKING

from solver.table.funding import WHOLE
from solver.text.amounts import percent
from solver.text.names import counted

if TYPE_CHECKING:
    from solver.table.table import Table


def delay_words(delay: int) -> str:
    return f"{counted(delay, 'year')} late" if delay else "on time"


def share_words(share: Decimal) -> str:
    return "in full" if share == WHOLE else f"at {percent(share, digits=6)}"


def way_cells(table: "Table", item: int) -> dict[str, str]:
    """The fund, start and level of a way, by their titles, as far as the table has them."""
    way, span, cells = table.ways.way[item], table.ways.span(item), {}
    if table.funds:
        cells["Fund"] = way.fund
    if table.years:
        cells["Start"] = table.years.names(table)[span.start] + f" (+{way.delay})" * bool(way.delay) if span else ""
    if table.levels:
        cells["Level"] = percent(way.share, digits=6)
    return cells


def way_label(table: "Table", item: int) -> str:
    """The project's label, with its fund, and its start and level where they are not as asked."""
    way, label = table.ways.way[item], table.label(table.active_rows[table.ways.owner[item]].id)
    parts = [way.fund] if way.fund else []
    parts += [delay_words(way.delay)] if way.delay else []
    parts += [share_words(way.share)] if way.share != WHOLE else []
    return f"{label} ({', '.join(parts)})" if parts else label
