"""A weighted sum of columns as text: 0.5*[Jobs] + [Homes] - [Noise]."""

import re
from decimal import Decimal

from solver.errors import InputError
from solver.table.columns import Terms
from solver.table.table import Table
from solver.text.decimals import EXACT, plain
from solver.text.numbers import any_reading, is_ambiguous

_WEIGHT = r"[\d.,]+(?:[eE][-+]?\d+)?\s*%?"
# A name may hold brackets of its own, so it ends at the one that is followed by the next term or by nothing.
_TERM = re.compile(
    rf"\s*(?P<sign>[-−+\s]*)(?:(?P<before>{_WEIGHT})\s*[*×]?\s*)?\[(?P<name>(?:[^][]|\[[^][]*\])+)\]"
    rf"(?:\s*[*×]\s*(?P<after>{_WEIGHT}))?\s*(?=[-−+]|$)"
)


def read_terms(table: Table, text: str) -> Terms:
    """A column that is named twice gets the sum of its weights."""
    weights: dict[int, Decimal] = {}
    at = 0
    while at < len(text) or not weights:
        term = _TERM.match(text, at)
        if term is None or (term["before"] and term["after"]):
            raise InputError(
                f'"{text[at:].strip()}" is not a weighted sum of columns. Write it like 0.5*[Jobs]+[Homes]-[Noise].'
            )
        weight = _weight(term["before"] or term["after"] or "1")
        if len(re.findall("[-−]", term["sign"])) % 2:
            weight = weight.copy_negate()
        column = table.find_column(term["name"])
        weights[column] = EXACT.add(weights.get(column, 0), weight)
        at = term.end()
    return tuple((column, plain(weight)) for column, weight in weights.items())


def _weight(text: str) -> Decimal:
    weight = any_reading(text)
    if weight is None or ("," in text and is_ambiguous(text)):
        raise InputError(f'The weight "{text.strip()}" is not clear. Write it like 1250 or 0.25.')
    return weight


def write_terms(table: Table, terms: Terms) -> str:
    words = []
    for column, weight in terms:
        size = weight.removeprefix("-")
        words += ["+" if size == weight else "-", f"{'' if size == '1' else size + '*'}[{table.column(column).name}]"]
    return " ".join(words).removeprefix("+ ")
