"""What a column could be used for, judged by a sample of its cells."""

from itertools import islice

from solver.table import edits
from solver.table.columns import Column, Numbers, Rating, YesNo
from solver.table.ratings import proposed_scale, rating_words
from solver.table.table import Role, Table
from solver.text.numbers import is_missing, is_number, yes_or_no

_SAMPLE = 60
_MOST_RATINGS = 30


def _sample(table: Table, column: int) -> list[str]:
    position = table.column_at[column]
    return list(islice(filter(None, (row.cells[position] for row in table.rows)), _SAMPLE))


def holds_yes_and_no(table: Table, column: int) -> bool:
    answers = set(map(yes_or_no, _sample(table, column)))
    return bool(answers) and None not in answers and table.role(column) != "cost"


def holds_numbers(table: Table, column: int) -> bool:
    """Also true of ratings, once they have a scale."""
    if table.column(column).kind != Numbers() or table.role(column) in ("cost", "max", "min"):
        return True
    texts = [text for text in _sample(table, column) if not is_missing(text)]
    return table.role(column) == "info" and sum(map(is_number, texts)) > len(texts) / 2


def wants_ratings(table: Table, column: int) -> bool:
    """Whether numbers are needed from a column that holds a few different words."""
    words = rating_words(table.texts(column))
    mostly_words = sum(map(is_number, words)) < len(words) / 2 and len(words) <= _MOST_RATINGS
    return column in table.number_columns and (mostly_words or isinstance(table.column(column).kind, Rating))


def numeric_columns(table: Table) -> list[Column]:
    """The columns that have numbers, or that `with_numeric` can give some."""
    used = set(table.number_columns)
    return [
        column
        for column in table.columns
        if column.id in used
        or holds_numbers(table, column.id)
        or holds_yes_and_no(table, column.id)
        or proposed_scale(_sample(table, column.id))
    ]


def source_columns(table: Table) -> list[Column]:
    """The typed columns that are neither the cost nor a criterion. Words that repeat come first."""

    def unlikeliness(column: Column) -> tuple[bool, bool, bool]:
        texts = _sample(table, column.id)
        repeats = len(set(texts)) < len(texts)
        return holds_numbers(table, column.id), not repeats, holds_yes_and_no(table, column.id)

    free = (c for c in table.columns if not c.kind.calculated and table.role(c.id) not in ("cost", "max", "min"))
    return sorted(free, key=unlikeliness)


def with_yes_and_no(table: Table, column: int) -> Table:
    """If a column without numbers holds only yes and no, they count 1 and 0."""
    if table.column(column).kind != Numbers() or not holds_yes_and_no(table, column):
        return table
    words = set(table.texts(column))
    worded = any(yes_or_no(word) and not is_number(word) for word in words)
    return edits.set_kind(table, column, YesNo()) if worded and None not in map(yes_or_no, words) else table


def with_numeric(table: Table, column: int) -> Table:
    """Give a column of words the numbers that they plainly stand for. Any other column stays as it is."""
    table = with_yes_and_no(table, column)
    plain_words = table.column(column).kind == Numbers() and not all(map(is_number, _sample(table, column)))
    scale = proposed_scale(table.texts(column)) if plain_words else None
    return table if scale is None else edits.set_kind(table, column, Rating(scale))


def with_role(table: Table, column: int, role: Role) -> Table:
    """As `edits.set_role`, and words get their numbers where the role needs some."""
    return edits.set_role(with_numeric(table, column) if role in ("cost", "max", "min") else table, column, role)
