"""What is looked up in whole columns of text.

The answers are kept by the columns' content, so that an edit recomputes only those of the column that it changed.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from solver.text import names

Texts = tuple[str, ...]


@lru_cache(maxsize=4)
def distinct_names(typed: Texts) -> Texts:
    return names.distinct(typed, "Item")


@lru_cache(maxsize=4)
def tidied(typed: Texts) -> Texts:
    return tuple(" ".join(text.split()) for text in typed)


@lru_cache(maxsize=4)
def rows_by_text(rows: tuple[int, ...], *columns: Texts) -> Mapping[str, Sequence[int]]:
    """The rows that hold each folded text, in the first of the columns that has it."""
    found: dict[str, list[int]] = {}
    for texts in reversed(columns):
        holders: dict[str, list[int]] = {}
        for row, text in zip(rows, texts, strict=True):
            holders.setdefault(names.fold(text), []).append(row)
        found |= holders
    found.pop("", None)
    return found


@lru_cache(maxsize=16)
def positions_by_value(texts: Texts) -> Mapping[str, Sequence[int]]:
    """For each value as it is first written, whatever its letter case and spacing. Blanks are left out."""
    spelling = names.spellings(texts)
    groups: dict[str, list[int]] = {name: [] for name in spelling.values()}
    for position, key in enumerate(map(names.fold, texts)):
        if key:
            groups[spelling[key]].append(position)
    return groups
