"""What a column could be used for, judged by a sample of its cells."""

from itertools import islice

from solver.project import edits
from solver.project.cells import is_missing, is_number, yes_or_no
from solver.project.columns import Column, Numbers, Rating, YesNo
from solver.project.ratings import proposed_scale, rating_words
from solver.project.table import Project, Role

_SAMPLE = 60
_MOST_RATINGS = 30


def _sample(project: Project, column: int) -> list[str]:
    position = project.column_at[column]
    return list(islice(filter(None, (row.cells[position] for row in project.rows)), _SAMPLE))


def holds_yes_and_no(project: Project, column: int) -> bool:
    answers = set(map(yes_or_no, _sample(project, column)))
    return bool(answers) and None not in answers and project.role(column) != "cost"


def holds_numbers(project: Project, column: int) -> bool:
    """Also true of ratings, once they have a scale."""
    if project.column(column).kind != Numbers() or project.role(column) in ("cost", "max", "min"):
        return True
    texts = [text for text in _sample(project, column) if not is_missing(text)]
    return project.role(column) == "info" and sum(map(is_number, texts)) > len(texts) / 2


def wants_ratings(project: Project, column: int) -> bool:
    """Whether numbers are needed from a column that holds a few different words."""
    words = rating_words(project.texts(column))
    mostly_words = sum(map(is_number, words)) < len(words) / 2 and len(words) <= _MOST_RATINGS
    return column in project.number_columns and (mostly_words or isinstance(project.column(column).kind, Rating))


def numeric_columns(project: Project) -> list[Column]:
    """The columns that have numbers, or that `with_numeric` can give some."""
    used = set(project.number_columns)
    return [
        column
        for column in project.columns
        if column.id in used
        or holds_numbers(project, column.id)
        or holds_yes_and_no(project, column.id)
        or proposed_scale(_sample(project, column.id))
    ]


def source_columns(project: Project) -> list[Column]:
    """The typed columns that are neither the cost nor a criterion. Words that repeat come first."""

    def unlikeliness(column: Column) -> tuple[bool, bool, bool]:
        texts = _sample(project, column.id)
        repeats = len(set(texts)) < len(texts)
        return holds_numbers(project, column.id), not repeats, holds_yes_and_no(project, column.id)

    free = (c for c in project.columns if not c.kind.parts and project.role(c.id) not in ("cost", "max", "min"))
    return sorted(free, key=unlikeliness)


def with_yes_and_no(project: Project, column: int) -> Project:
    """If a column without numbers holds only yes and no, they count 1 and 0."""
    if project.column(column).kind != Numbers() or not holds_yes_and_no(project, column):
        return project
    words = set(project.texts(column))
    worded = any(yes_or_no(word) and not is_number(word) for word in words)
    return edits.set_kind(project, column, YesNo()) if worded and None not in map(yes_or_no, words) else project


def with_numeric(project: Project, column: int) -> Project:
    """Give a column of words the numbers that they plainly stand for. Any other column stays as it is."""
    project = with_yes_and_no(project, column)
    plain_words = project.column(column).kind == Numbers() and not all(map(is_number, _sample(project, column)))
    scale = proposed_scale(project.texts(column)) if plain_words else None
    return project if scale is None else edits.set_kind(project, column, Rating(scale))


def with_role(project: Project, column: int, role: Role) -> Project:
    """As `edits.set_role`, and words get their numbers where the role needs some."""
    return edits.set_role(with_numeric(project, column) if role in ("cost", "max", "min") else project, column, role)
